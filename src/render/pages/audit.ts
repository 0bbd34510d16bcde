import { readFileSync } from 'node:fs';
import type { Protocol } from '../../protocols/common/protocol.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Entry } from '../../site/model.ts';
import type { Scope } from '../jobs/scope.ts';

interface Audited {
  protocol: Protocol;
  path: string;
  entry?: Entry;
}

/** Reports the faults in a template's output, each at the file and line that has it word for word, if one does. */
export function auditPage(text: string, { protocol, path, entry }: Audited, template: string, scope: Scope): void {
  const syntax = protocol.syntaxOf(path);
  const faults = syntax.faults?.(text) ?? [];
  if (faults.length === 0) return;
  // A gemtext source's lines are published as written, so a fault may be its own.
  const inText = entry && syntax.faults?.(protocol.renderBody(...scope.body(entry, scope.linker({ protocol, path }))));
  const { site } = scope;
  for (const { line, message } of faults) {
    const [file, onDisk] =
      entry && inText?.some((fault) => fault.message === message)
        ? [entry.source, pathOnDisk(site, entry.source)]
        : [`templates/${template}`, site.files.templates.get(template)];
    const number = onDisk ? readFileSync(onDisk, 'utf8').split(/\r?\n/).lastIndexOf(line) + 1 : 0;
    const fix = number ? 'Mend that line.' : 'Look for it here, or in a layout or partial that this uses.';
    scope.report({ severity: 'error', file, line: number || undefined, message, fix });
  }
}

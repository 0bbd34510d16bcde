// What every page of a site depends on. When it changes, nothing from earlier builds is reused.

import { readFileSync, statSync } from 'node:fs';
import { ownStamp, readCached, writeCached } from '../../base/files/cache.ts';
import { stampOf } from '../../base/files/stamp.ts';
import { describeValue, digest, holdsCode } from '../../base/text/digest.ts';
import { outsideInputsOf } from '../../render/dependencies/digests.ts';
import type { Renderer } from '../../render/renderer.ts';
import { CONFIG_FILE } from '../../site/config/evaluate.ts';
import { nodesAlong, parseModule } from '../../site/config/syntax.ts';
import type { Site } from '../../site/model.ts';
import { hasTags } from '../../site/tags.ts';

export interface SharedInputs {
  /** A digest of the settings, the templates and the site's code, which is the same in every thread. */
  siteDigest: string;
  /** What the site's own code may read from outside the site. */
  outside: string;
}

/** Cuts out the posts that are written inside the export. No function can see them, so they do not count as code. */
function withoutInlineEntries(source: string, root: string): string {
  const cached = readCached(root, 'code.txt', source)?.toString();
  if (cached !== undefined) return cached;
  const file = parseModule(source);
  const exported = file.program.body.find(({ type }) => type === 'ExportDefaultDeclaration');
  const list = nodesAlong(file, ['posts'])[1];
  const isInline =
    list?.type === 'ArrayExpression' &&
    Number(list.start) > Number(exported?.start) &&
    Number(list.end) < Number(exported?.end);
  const code = isInline ? source.slice(0, Number(list.start)) + source.slice(Number(list.end)) : source;
  writeCached(root, 'code.txt', source, code);
  return code;
}

/** A function's result depends on what it closes over, so all the code around it counts. */
function codeAroundFunctions(site: Site, settings: object): string[] {
  const entriesHoldCode = [...site.posts, ...site.pages].some(({ extra }) => holdsCode(extra));
  if (!entriesHoldCode && !holdsCode(settings)) return [];
  const modules = [...site.modules].map(([file, text]) =>
    file === CONFIG_FILE && !entriesHoldCode ? withoutInlineEntries(text, site.root) : text,
  );
  return [...modules, ...site.packages.map((path) => String(stampOf(statSync(path))))];
}

export function sharedInputsOf({ site, protocols, publicProtocols }: Renderer): SharedInputs {
  // `outputs` and the functions of collections run on every build, and what they give is in their jobs' inputs.
  const { deploy: _deploy, outputs: _outputs, collections, ...others } = site.settings;
  const settings = { ...others, collections: JSON.stringify(collections) };
  const templates = [...site.files.templates].map(([name, path]) => `${name}\n${readFileSync(path, 'latin1')}`);
  const code = [...templates, ...codeAroundFunctions(site, settings)].join('\0');
  const parts = [
    ownStamp(),
    process.version,
    site.root,
    publicProtocols.map(({ baseUrl }) => baseUrl),
    settings,
    protocols.map((one) => hasTags(site.posts, one.tree)),
  ];
  return { siteDigest: digest(describeValue(parts) + code), outside: outsideInputsOf(code) };
}

import { posix } from 'node:path';
import { encodePath, splitUrl } from '../../base/text/urls.ts';
import type { OldDocument } from './documents.ts';

/** Gives the link from `from` to the text that another generator's reference names. */
export function referenceResolver(
  documents: OldDocument[],
): (reference: string, from: OldDocument) => string | undefined {
  const keyOf = (path: string): string =>
    path
      .replace(/\.(?:md|markdown|html)$/i, '')
      .replace(/(?:\/_?index|\/)$/, '')
      .replace(/^\//, '')
      .toLowerCase();
  const byName = new Map<string, OldDocument>();
  for (const document of documents) byName.set(posix.basename(keyOf(document.name)), document);
  for (const document of documents)
    for (const path of [document.from, document.name]) byName.set(keyOf(path), document);
  return (reference, from) => {
    const { path, fragment } = splitUrl(reference.normalize());
    // A text in its own language comes first, whether a folder or a file's name gives the language.
    const suffix = /\.[a-z-]{2,5}(?=\.md$)/.exec(from.name)?.[0] ?? '';
    const near = [
      posix.join(posix.dirname(from.name), path),
      posix.join(from.name.split('/')[0] ?? '', path),
      path,
      posix.basename(keyOf(path)),
    ];
    const target = near
      .flatMap((name) => [keyOf(name) + suffix, `${keyOf(name)}/index${suffix}`, name])
      .map((name) => byName.get(keyOf(name)))
      .find(Boolean);
    return path === ''
      ? fragment
      : target && encodePath(posix.relative(`/${posix.dirname(from.name)}`, `/${target.name}`)) + fragment;
  };
}

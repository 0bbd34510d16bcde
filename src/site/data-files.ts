import type { Listing } from '../base/files/listing.ts';
import { readLimited } from '../base/files/read-text.ts';
import { memoize } from '../base/memoize.ts';
import { fail } from '../base/problems.ts';
import { decodeText } from '../base/text/decode.ts';
import { digest } from '../base/text/digest.ts';
import { privateCopy } from '../base/text/json.ts';
import { type Notation, parseStructured } from '../base/text/structured.ts';
import { extensionOf, withoutExtension } from '../base/text/urls.ts';

/** The YAML, JSON and TOML files of data/. Each is parsed only when something reads it. */
export class DataFiles {
  readonly #files = new Map<string, [name: string, path: string][]>();
  readonly #values = new Map<string, unknown>();
  readonly #encoding: string | undefined;

  constructor(listing: Listing, encoding: string | undefined) {
    this.#encoding = encoding;
    for (const [name, path] of listing) {
      if (!/\.(?:ya?ml|json|toml)$/i.test(name)) continue;
      memoize(this.#files, withoutExtension(name), () => []).push([name, path]);
    }
  }

  get names(): string[] {
    return [...this.#files.keys()];
  }

  digestOf(key: string): string {
    return (this.#files.get(key) ?? []).map(([name, path]) => digest(readLimited(path, `data/${name}`))).join();
  }

  #read(key: string): unknown {
    const [[name, path] = ['', ''], namesake] = this.#files.get(key) ?? [];
    const file = `data/${name}`;
    if (namesake) fail(`data/${namesake[0]} has the same name`, { file, fix: 'Rename or remove one of them.' });
    const text = decodeText(readLimited(path, file), file, this.#encoding);
    return parseStructured(text, extensionOf(name).replace('yml', 'yaml') as Notation, file);
  }

  /** `site.data`. A file in a sub-folder is under its path, as in `site.data['books/read']`. */
  view(onRead?: (name: string) => void): Record<string, unknown> {
    const view: Record<string, unknown> = Object.create(null);
    for (const key of this.#files.keys()) {
      let copy: unknown;
      const get = (): unknown => {
        onRead?.(key);
        if (!this.#values.has(key)) this.#values.set(key, this.#read(key));
        copy ??= privateCopy(this.#values.get(key));
        return copy;
      };
      Object.defineProperty(view, key, { get, enumerable: true });
    }
    return view;
  }
}

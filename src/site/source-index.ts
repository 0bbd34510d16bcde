import type { KeyPath, Mistake } from '../config/fields.ts';
import type { Problem } from '../problems.ts';
import { nearest } from '../text/suggest.ts';
import { extensionOf } from '../text/urls.ts';
import type { Listing } from './model.ts';

export const SOURCE_EXTENSIONS = ['md', 'gmi'];

export function withoutExtension(path: string): string {
  return path.replace(/\.[^./]+$/, '');
}

/** Matches entries to the source files in data/. */
export class SourceIndex {
  readonly #byId = new Map<string, string[]>();
  readonly #claims = new Map<string, KeyPath>();

  constructor(data: Listing) {
    for (const name of data.keys()) {
      if (!SOURCE_EXTENSIONS.includes(extensionOf(name))) continue;
      const id = withoutExtension(name);
      this.#byId.set(id, [...(this.#byId.get(id) ?? []), `data/${name}`]);
    }
  }

  /** Gives the one file that holds an entry's text, or adds to `mistakes`. */
  claim(id: string, at: KeyPath, mistakes: Mistake[]): string | undefined {
    const refuse = (cause: string, fix: string): undefined => void mistakes.push({ path: [...at, 'id'], cause, fix });
    const earlier = this.#claims.get(id.toLowerCase());
    if (earlier) return refuse(`is also the id of ${earlier[0]}[${earlier[1]}]`, 'Give each entry its own id.');
    this.#claims.set(id.toLowerCase(), at);

    const files = this.#byId.get(id) ?? [];
    this.#byId.delete(id);
    if (files.length === 1) return files[0];
    if (files.length > 1) return refuse(`matches both ${files.join(' and ')}`, 'Remove or rename one of them.');
    const near = nearest(id, [...this.#byId.keys()]);
    const fix = near ? `Did you mean "${near}"? If not, create the file.` : 'Create the file, or correct the id.';
    return refuse(`there is no data/${id}.md or data/${id}.gmi`, fix);
  }

  unclaimed(): Problem[] {
    return [...this.#byId].flatMap(([id, files]) =>
      files.map((file) => ({
        severity: 'notice' as const,
        file,
        message: 'no entry names this file, so it is not published',
        fix: `To publish it, add an entry with id: '${id}' to posts or pages.`,
      })),
    );
  }
}

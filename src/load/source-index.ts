import { isStrayCopy, type Listing } from '../base/files/listing.ts';
import { doubt, type Problem } from '../base/problems.ts';
import { nearest } from '../base/text/suggest.ts';
import { extensionOf, withoutExtension } from '../base/text/urls.ts';
import { OTHER_EXTENSIONS, TEXT_EXTENSIONS } from '../document/formats.ts';

export type Refuse = (field: string, cause: string, fix: string) => undefined;

export function strayCopyNotice(file: string): Problem {
  const fix = 'Merge it with the original and delete it or, to publish it, rename it.';
  return doubt('this looks like a copy that a sync tool or an editor left, so it is not published', { file, fix });
}

/** Matches entries to the source files in data/. */
export class SourceIndex {
  /** The files that could be sources, by their paths in data/. */
  readonly candidates = new Map<string, string>();
  readonly #data: Listing;
  readonly #textExtensions: string[];
  readonly #byId = new Map<string, string[]>();
  readonly #ids = new Map<string, string>();
  readonly #claimed = new Map<string, string>();

  /** `ownExtensions` are those that the site's converters and plugins read. */
  constructor(data: Listing, ownExtensions: string[]) {
    this.#data = data;
    this.#textExtensions = [...TEXT_EXTENSIONS, ...ownExtensions.filter((one) => !OTHER_EXTENSIONS.includes(one))];
    for (const [name, path] of data) {
      if (!this.isText(name) && !OTHER_EXTENSIONS.includes(extensionOf(name))) continue;
      const id = withoutExtension(name);
      this.candidates.set(name, path);
      this.#byId.set(id, [...(this.#byId.get(id) ?? []), `data/${name}`]);
    }
  }

  /** Whether a file can only be a source, and so is never published as it is. */
  isText(name: string): boolean {
    return this.#textExtensions.includes(extensionOf(name));
  }

  /** The files that an id names. */
  filesFor(id: string): string[] {
    const files = this.#byId.get(id) ?? [];
    return files.length > 1 && files.some((file) => this.isText(file))
      ? files.filter((file) => this.isText(file))
      : files;
  }

  /** Gives the one file that holds the text of the entry called `name`. */
  claim(id: string, source: string | undefined, name: string, refuse: Refuse): string | undefined {
    const earlier = this.#ids.get(id.toLowerCase());
    if (earlier) return refuse('id', `is also the id of ${earlier}`, 'Give each entry its own id.');
    this.#ids.set(id.toLowerCase(), name);

    if (source && !this.#data.has(source.slice('data/'.length)))
      return refuse('source', `there is no ${source}`, 'Name a file inside data/.');
    const files = source ? [source] : this.filesFor(id);
    const [file] = files;
    if (files.length > 1) return refuse('id', `matches both ${files.join(' and ')}`, 'Remove or rename one of them.');
    if (!file) {
      const near = nearest(
        id,
        [...this.#byId].filter(([, others]) => !this.#claimed.has(others[0] ?? '')).map(([other]) => other),
      );
      const fix = near ? `Did you mean "${near}"? If not, create the file.` : 'Create the file, or correct the id.';
      return refuse('id', `there is no data/${id}.md or data/${id}.gmi`, fix);
    }
    const owner = this.#claimed.get(file);
    this.#claimed.set(file, name);
    return owner ? refuse('source', `${file} is also the text of ${owner}`, 'Give each entry its own text.') : file;
  }

  unclaimed(): Problem[] {
    const names = [...this.candidates.keys()].filter((name) => !this.#claimed.has(`data/${name}`) && this.isText(name));
    return names.map((name) =>
      isStrayCopy(name)
        ? strayCopyNotice(`data/${name}`)
        : {
            severity: 'notice',
            file: `data/${name}`,
            message: 'no entry names this file, so it is not published',
            fix: `To publish it, add an entry with id: '${withoutExtension(name)}' to posts or pages.`,
          },
    );
  }
}

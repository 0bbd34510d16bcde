import type { Twins } from '../links/address-book.ts';
import { Linker, type Viewpoint } from '../links/linker.ts';
import { type Target, twinsOfEntry } from '../links/targets.ts';
import { type BodyContext, ENGLISH, type ResolveLink } from '../markup/body.ts';
import type { Problem } from '../problems.ts';
import type { Protocol } from '../protocols/protocol.ts';
import type { Entry, Site } from '../site/model.ts';
import type { Document } from '../sources/document.ts';
import type { Documents, LoadedDocument } from './documents.ts';
import { type Facts, FILE_QUESTION } from './facts.ts';
import type { Trace } from './job.ts';
import type { PageRenderer } from './page.ts';

const FAULTS: Record<NonNullable<Target['fault']>, [cause: string, fix: string]> = {
  unknown: [
    'leads to nothing in this site',
    'Correct the path, add the file to data/ or static/, or write a whole address.',
  ],
  draft: ['leads to an entry that is not published', 'Publish that entry, or remove the link.'],
  unlisted: ['leads to a file that is kept private', 'Give a text an entry. Move any other file to static/.'],
};

// A job's outputs share their parses, but a page that shows every post must not hold them all.
const KEPT_DOCUMENTS = 100;

export interface Services {
  site: Site;
  protocols: Protocol[];
  facts: Facts;
  documents: Documents;
  pages: PageRenderer;
}

/** One job's access to the rest of the site. All that passes through here is noted in its trace. */
export class Scope {
  readonly trace: Trace = { reads: {} };
  readonly site: Site;
  readonly pages: PageRenderer;
  readonly #services: Services;
  readonly #loaded = new Map<Entry, LoadedDocument>();
  readonly #reported = new Set<string>();

  constructor(services: Services) {
    this.site = services.site;
    this.pages = services.pages;
    this.#services = services;
  }

  dependOn(question: string): void {
    this.trace.reads[question] = this.#services.facts.answer(question);
  }

  report(problem: Problem): void {
    this.trace.problems ??= [];
    this.trace.problems.push(problem);
  }

  linker(viewpoint: Viewpoint): Linker {
    return new Linker(viewpoint, this.#services.protocols);
  }

  /** An entry's text, and what a renderer needs to write it into the linker's file. */
  body(entry: Entry, linker: Linker, embeddedAs?: string): [Document, BodyContext] {
    const loaded = this.#loaded.get(entry) ?? this.#services.documents.load(entry);
    if (this.#loaded.size < KEPT_DOCUMENTS) this.#loaded.set(entry, loaded);
    if (loaded.problems.length > 0 && this.#isNew(entry.source))
      for (const problem of loaded.problems) this.report(problem);
    this.trace.reads[FILE_QUESTION + entry.source] = loaded.digest;
    return [loaded.document, { resolve: this.resolver(linker, { entry, loaded }), words: ENGLISH, embeddedAs }];
  }

  /** Resolves the links of a text or, without one, those of a template. */
  resolver(linker: Linker, text?: { entry: Entry; loaded: LoadedDocument }): ResolveLink {
    const file = text?.entry.source;
    const locate = (path: string, url: string): Twins => {
      if (path === '' && text) return twinsOfEntry(text.entry, this.#services.protocols);
      const { question, target } = this.#services.facts.target(path, file);
      this.dependOn(question);
      if (target.fault && this.#isNew(question)) {
        const [cause, fix] = FAULTS[target.fault];
        const message = `${text ? 'the' : "a template's"} link to "${url}" ${cause}`;
        this.report({ severity: 'warning', file, line: text?.loaded.lineOf(url), message, fix });
      }
      const tree = linker.treeFor(target.paths);
      const attached = tree && target.attach?.[tree];
      if (attached && this.#isNew(tree + attached)) {
        this.trace.attachments ??= [];
        this.trace.attachments.push({ tree, path: target.paths[tree] ?? '', file: attached });
      }
      return target.paths;
    };
    return (url) => linker.resolve(url, (path) => locate(path, url));
  }

  #isNew(key: string): boolean {
    return this.#reported.size < this.#reported.add(key).size;
  }
}

import type { LinkTarget, Targets } from '../../links/targets.ts';
import type { Entry } from '../../site/model.ts';
import { describeValue, digest } from '../../text/digest.ts';
import type { Read } from './trace.ts';

export const LINK_TOPIC = 'link';

interface Link {
  read: Read;
  target: LinkTarget;
}

function fingerprintOfOne(entry: Entry | undefined): string {
  if (!entry) return '-';
  entry.fingerprint ??= digest(entry.extra ? describeValue(entry) : JSON.stringify(entry)).slice(0, 16);
  return entry.fingerprint;
}

/** Changes whenever the metadata of these entries, or their order, does. */
export function fingerprintOf(entries: readonly (Entry | undefined)[]): string {
  const all = entries.map(fingerprintOfOne).join('');
  return all.length > 48 ? digest(all) : all;
}

/** A question is a topic, and after a line feed its subject. */
export type Topics = Record<string, (subject: string) => string>;

/**
 * Whatever a job may look up while it runs, put as questions with short answers. A later build asks the same
 * questions again: if no answer differs, the job would give the same files.
 */
export class Facts {
  readonly #topics: Topics;
  readonly #findTarget: Targets['find'];
  readonly #reads = new Map<string, Read>();
  readonly #links = new Map<string, Link>();

  constructor(topics: Topics, findTarget: Targets['find']) {
    this.#topics = topics;
    this.#findTarget = findTarget;
  }

  read(question: string): Read {
    let read = this.#reads.get(question);
    if (!read) {
      const [topic = '', ...subject] = question.split('\n');
      if (topic === LINK_TOPIC) return this.link(subject.slice(1).join('\n'), subject[0] || undefined).read;
      const answer = this.#topics[topic]?.(subject.join('\n'));
      if (answer === undefined) throw new Error(`there is no topic ${topic}`);
      read = [question, answer];
      this.#reads.set(question, read);
    }
    return read;
  }

  answer(question: string): string {
    return this.read(question)[1];
  }

  link(path: string, source: string | undefined): Link {
    const question = `${LINK_TOPIC}\n${source ?? ''}\n${path}`;
    let link = this.#links.get(question);
    if (!link) {
      const target = this.#findTarget(path, source);
      link = { read: [question, JSON.stringify(target)], target };
      this.#links.set(question, link);
    }
    return link;
  }

  /** The targets of the links that have been found broken. */
  brokenTargets(): LinkTarget[] {
    return [...this.#links.values()].map(({ target }) => target).filter(({ fault }) => fault);
  }
}

import type { LinkTarget } from '../../links/targets.ts';
import type { Entry } from '../../site/model.ts';
import { describeValue, digest } from '../../text/digest.ts';

/** The question about a source's bytes. The history answers it, since it can often do so without reading them. */
export const FILE_QUESTION = 'file\n';
export const LINK_QUESTION = 'link\n';

/** Changes whenever the metadata of these entries, or their order, does. */
export function fingerprintOf(entries: readonly (Entry | undefined)[]): string {
  let all = '';
  for (const entry of entries) {
    if (entry) entry.fingerprint ??= digest(entry.extra ? describeValue(entry) : JSON.stringify(entry));
    all += entry?.fingerprint ?? '-';
  }
  return all.length > 30 ? digest(all) : all;
}

/** A question is a topic, and after a line feed its subject. */
export type Topics = Record<string, (subject: string) => string>;

/**
 * Whatever a job may look up while it runs, put as questions with short answers. A later build asks the same
 * questions again: if no answer differs, the job would give the same files.
 */
export class Facts {
  readonly #topics: Topics;
  readonly #answers = new Map<string, string>();
  readonly #targets = new Map<string, LinkTarget>();

  constructor(topics: Topics) {
    this.#topics = topics;
  }

  answer(question: string): string {
    let answer = this.#answers.get(question);
    if (answer === undefined) {
      const [topic = ''] = question.split('\n', 1);
      answer = this.#topics[topic]?.(question.slice(topic.length + 1));
      if (answer === undefined) throw new Error(`there is no topic ${topic}`);
      this.#answers.set(question, answer);
    }
    return answer;
  }

  target(path: string, source: string | undefined): { question: string; target: LinkTarget } {
    const question = `${LINK_QUESTION}${source ?? ''}\n${path}`;
    const target = this.#targets.get(question) ?? (JSON.parse(this.answer(question)) as LinkTarget);
    this.#targets.set(question, target);
    return { question, target };
  }

  /** The targets of the links that have been found broken. */
  brokenTargets(): LinkTarget[] {
    return [...this.#targets.values()].filter(({ fault }) => fault);
  }
}

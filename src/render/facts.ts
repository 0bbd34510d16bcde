import type { Target, Targets } from '../links/targets.ts';
import type { Entry, Site } from '../site/model.ts';
import { describeValue, digest } from '../text/digest.ts';

/** Changes whenever the metadata of these entries, or their order, does. */
export function fingerprintOf(entries: readonly (Entry | undefined)[]): string {
  let all = '';
  for (const entry of entries) {
    if (entry) entry.fingerprint ??= digest(entry.extra ? describeValue(entry) : JSON.stringify(entry));
    all += entry?.fingerprint ?? '-';
  }
  return all.length > 30 ? digest(all) : all;
}

/**
 * Whatever a job may look up while it runs, put as questions with short answers. A later build asks the same
 * questions again: if no answer differs, the job would give the same files.
 */
export class Facts {
  readonly #site: Site;
  readonly #targets: Targets;
  readonly #found = new Map<string, Target>();
  readonly #answers = new Map<string, string>();

  constructor(site: Site, targets: Targets) {
    this.#site = site;
    this.#targets = targets;
  }

  answer(question: string): string {
    const answer = this.#answers.get(question) ?? this.#work(question);
    this.#answers.set(question, answer);
    return answer;
  }

  /** While this stays the same, so does the answer to every question about a link. */
  linkBasis(): string {
    const { heldBack, files, modules } = this.#site;
    const names = [files.data, files.static, modules].map((listing) => [...listing.keys()].join('\n'));
    return digest([this.answer('posts'), this.answer('pages'), fingerprintOf(heldBack), ...names].join('\0'));
  }

  target(path: string, source: string | undefined): { question: string; target: Target } {
    const question = `${LINK_QUESTION}${source ?? ''}\n${path}`;
    const target = this.#found.get(question) ?? (JSON.parse(this.answer(question)) as Target);
    this.#found.set(question, target);
    return { question, target };
  }

  /** The targets of the links that have been reported as broken. */
  brokenTargets(): Target[] {
    return [...this.#found.values()].filter(({ fault }) => fault);
  }

  #work(question: string): string {
    const [topic, subject, ...rest] = question.split('\n');
    if (topic === 'link') return JSON.stringify(this.#targets.find(rest.join('\n'), subject || undefined));
    if (topic === 'posts' || topic === 'pages') return fingerprintOf(this.#site[topic]);
    return '';
  }
}

/** The question about a source's bytes. The cache answers it, since it can often do so without reading them. */
export const FILE_QUESTION = 'file\n';
export const LINK_QUESTION = 'link\n';

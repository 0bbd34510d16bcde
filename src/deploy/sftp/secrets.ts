/** Asks the user for a secret. It is absent where nobody can answer. */
export type AskSecret = (question: string) => Promise<string>;

/** The passwords and passphrases for one target. It remembers them, so that a new connection asks nothing. */
export class Secrets {
  readonly #suffix: string;
  readonly #ask: AskSecret | undefined;
  readonly #answers = new Map<string, string>();
  #openQuestions = 0;

  constructor(targetName: string, ask: AskSecret | undefined) {
    this.#suffix = targetName.toUpperCase().replace(/\W/g, '_');
    this.#ask = ask;
  }

  get hasTerminal(): boolean {
    return this.#ask !== undefined;
  }

  get isAsking(): boolean {
    return this.#openQuestions > 0;
  }

  /** For an answer that is good only once. */
  async askAfresh(question: string): Promise<string | undefined> {
    this.#openQuestions++;
    try {
      return await this.#ask?.(question);
    } finally {
      this.#openQuestions--;
    }
  }

  async get(kind: 'PASSWORD' | 'PASSPHRASE', question: string): Promise<string | undefined> {
    const variable = `TRIPTYCH_SSH_${kind}`;
    const answer =
      process.env[`${variable}_${this.#suffix}`] ??
      process.env[variable] ??
      this.#answers.get(question) ??
      (await this.askAfresh(question));
    if (answer) this.#answers.set(question, answer);
    return answer || undefined;
  }
}

import { existsSync, readFileSync } from 'node:fs';
import ssh2, { type AnyAuthMethod, type ParsedKey } from 'ssh2';
import type { SshSettings } from './settings.ts';

/** Asks the user for a secret. It is absent where nobody can answer. */
export type AskSecret = (question: string) => Promise<string>;

/** The ways to log in to one target. It remembers secrets, so that a new connection asks nothing. */
export class Login {
  /** Why a key could not be used. */
  readonly hints = new Set<string>();
  readonly #settings: SshSettings;
  readonly #suffix: string;
  readonly #ask: AskSecret | undefined;
  readonly #answers = new Map<string, string>();

  constructor(settings: SshSettings, targetName: string, ask: AskSecret | undefined) {
    this.#settings = settings;
    this.#suffix = targetName.toUpperCase().replace(/\W/g, '_');
    this.#ask = ask;
  }

  async #secret(kind: 'PASSWORD' | 'PASSPHRASE', question: string): Promise<string | undefined> {
    const variable = `TRIPTYCH_SSH_${kind}`;
    const answer =
      process.env[`${variable}_${this.#suffix}`] ??
      process.env[variable] ??
      this.#answers.get(question) ??
      (await this.#ask?.(question));
    if (answer) this.#answers.set(question, answer);
    return answer || undefined;
  }

  async #unlock(file: string): Promise<ParsedKey | undefined> {
    const passphrase = await this.#secret('PASSPHRASE', `Passphrase for ${file}: `);
    const key = passphrase ? ssh2.utils.parseKey(readFileSync(file), passphrase) : undefined;
    if (key && !(key instanceof Error)) return key;
    this.hints.add(
      key
        ? `The passphrase does not open ${file}.`
        : `${file} needs a passphrase: use an agent, or set TRIPTYCH_SSH_PASSPHRASE.`,
    );
    return undefined;
  }

  /** ssh2 takes a dead agent for a failed connection, so it is tried out first. */
  #agentHasKeys(socket: string): Promise<boolean> {
    return new Promise((resolve) => {
      setTimeout(resolve, this.#settings.timeoutMs, false).unref();
      ssh2.createAgent(socket).getIdentities((error, keys) => resolve(!error && Boolean(keys?.length)));
    });
  }

  /** Whatever needs no question comes first. `allows` tells which methods the server still offers. */
  async *attempts(allows: (method: string) => boolean): AsyncGenerator<AnyAuthMethod> {
    const { user: username, host, agent, namedKeys, defaultKeys } = this.#settings;
    const locked: string[] = [];
    const openKeys = (files: string[]): AnyAuthMethod[] =>
      files.filter(existsSync).flatMap((file) => {
        const key = ssh2.utils.parseKey(readFileSync(file));
        if (!(key instanceof Error)) return key.isPrivateKey() ? [{ type: 'publickey' as const, username, key }] : [];
        if (/passphrase/i.test(key.message)) locked.push(file);
        else this.hints.add(`${file} is not a kind of key that Triptych can read: load it into an agent.`);
        return [];
      });

    yield* openKeys(namedKeys);
    if (agent && (await this.#agentHasKeys(agent))) yield { type: 'agent', username, agent };
    yield* openKeys(defaultKeys);
    // This learns the server's methods, if nothing has yet.
    yield { type: 'none', username };
    for (const file of locked) {
      const key = allows('publickey') ? await this.#unlock(file) : undefined;
      if (key) yield { type: 'publickey', username, key };
    }
    if (!allows('password') && !allows('keyboard-interactive')) return;
    const password = await this.#secret('PASSWORD', `Password for ${username}@${host}: `);
    if (!password) return;
    if (allows('password')) yield { type: 'password', username, password };
    if (!allows('keyboard-interactive')) return;
    yield {
      type: 'keyboard-interactive',
      username,
      prompt: (_name, _text, _language, prompts, finish) => finish(prompts.map(() => password)),
    };
  }
}

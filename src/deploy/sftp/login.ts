import { existsSync, readFileSync } from 'node:fs';
import ssh2, { type AnyAuthMethod, type ParsedKey, type Prompt } from 'ssh2';
import { oneLine } from '../../base/text/clean.ts';
import { USE_RSYNC } from './errors.ts';
import { AgentKey, type KeyFile, keysInAgent, readKeyFile } from './keys.ts';
import type { Secrets } from './secrets.ts';
import type { SshSettings } from './settings.ts';

/** One thing to log in with. `make` gives nothing if it lacks a secret. */
interface Credential {
  method: string;
  make(): Promise<AnyAuthMethod | undefined> | AnyAuthMethod;
}

/** Is told which methods the server still offers, and whether the last try was right but not enough. */
export type NextAttempt = (offered: string[] | null, isPartial: boolean | null) => Promise<AnyAuthMethod | undefined>;

/** The ways to log in to one target. What the server has refused is not tried again, even on a new connection. */
export class Login {
  readonly secrets: Secrets;
  readonly #settings: SshSettings;
  /** Why something could not be tried. */
  readonly #hints = new Set<string>();
  readonly #refused = new Set<Credential>();
  #credentials: Credential[] | undefined;
  #latest: Credential | undefined;

  constructor(settings: SshSettings, secrets: Secrets) {
    this.#settings = settings;
    this.secrets = secrets;
  }

  get advice(): string {
    return [...this.#hints].join(' ') || 'Check the user name, and the key or password, with sftp.';
  }

  /** For a server that hung up after too many tries. Tells whether a new connection would have more to try. */
  noteHangUp(): boolean {
    const latest = this.#latest;
    this.#latest = undefined;
    if (latest) this.#refused.add(latest);
    return latest !== undefined && this.#refused.size < (this.#credentials?.length ?? 0);
  }

  /** Starts the attempts of one connection. */
  begin(): NextAttempt {
    const { user: username, methods } = this.#settings;
    const used = new Set<Credential>();
    let last: AnyAuthMethod | undefined;
    const choose: NextAttempt = async (offered, isPartial) => {
      // ssh2 does not pass on that an agent's key was right but not enough.
      const hasAgentSigned = last?.type === 'agent' && (last.agent as AgentKey).hasSigned;
      if (this.#latest && last && !isPartial && !hasAgentSigned) this.#refused.add(this.#latest);
      this.#latest = undefined;
      // This learns which methods the server offers, so that no try is wasted on another.
      if (!offered || hasAgentSigned) return { type: 'none', username };
      this.#credentials ??= await this.#gather();
      for (const credential of this.#credentials) {
        const { method, make } = credential;
        if (used.has(credential) || this.#refused.has(credential)) continue;
        if (!offered.includes(method) || !methods.includes(method)) continue;
        used.add(credential);
        const attempt = await make();
        if (!attempt) continue;
        this.#latest = credential;
        return attempt;
      }
      return undefined;
    };
    return async (offered, isPartial) => {
      last = await choose(offered, isPartial);
      return last;
    };
  }

  /** In OpenSSH's order, except that whatever needs no question comes first. */
  async #gather(): Promise<Credential[]> {
    const { user: username, agent = '', identityFiles, identitiesOnly, timeoutMs } = this.#settings;
    const files = identityFiles.map(readKeyFile);
    const inAgent = agent ? await keysInAgent(agent, timeoutMs) : [];
    const named = files.flatMap((file) => inAgent.filter(file.holds));
    const agentKeys = [...new Set([...named, ...(identitiesOnly ? [] : inAgent)])];
    const others = files.filter((file) => !inAgent.some(file.holds));
    this.#noteUnusable(others);
    const byKey = (make: Credential['make']): Credential => ({ method: 'publickey', make });
    const withKey = (key: ParsedKey): AnyAuthMethod => ({ type: 'publickey', username, key });
    return [
      ...agentKeys.map((key) => byKey(() => ({ type: 'agent', username, agent: new AgentKey(agent, key) }))),
      ...others.flatMap(({ key }) => (key ? byKey(() => withKey(key)) : [])),
      ...others
        .filter(({ isLocked }) => isLocked)
        .map(({ path }) => byKey(() => this.#unlock(path).then((key) => key && withKey(key)))),
      {
        method: 'password',
        make: () =>
          this.#password().then((password) => (password ? { type: 'password', username, password } : undefined)),
      },
      { method: 'keyboard-interactive', make: () => this.#interactive() },
    ];
  }

  #noteUnusable(files: KeyFile[]): void {
    for (const { path, key, isLocked, needsHardware } of files) {
      if (needsHardware) this.#hints.add(`${path} is a hardware key, which Triptych cannot use. ${USE_RSYNC}`);
      else if (!key && !isLocked && existsSync(path))
        this.#hints.add(`${path} is not a private key that Triptych can read: load its key into an agent.`);
    }
    const certificate = this.#settings.certificateFiles.find(existsSync);
    if (certificate)
      this.#hints.add(`${certificate} is a certificate, which Triptych cannot log in with. ${USE_RSYNC}`);
  }

  async #unlock(file: string): Promise<ParsedKey | undefined> {
    const passphrase = await this.secrets.get('PASSPHRASE', `Passphrase for ${file}: `);
    const key = passphrase ? ssh2.utils.parseKey(readFileSync(file), passphrase) : undefined;
    if (key && !(key instanceof Error)) return key;
    this.#hints.add(
      key
        ? `The passphrase does not open ${file}.`
        : `${file} needs a passphrase: use an agent, or set TRIPTYCH_SSH_PASSPHRASE.`,
    );
    return undefined;
  }

  async #password(): Promise<string | undefined> {
    const password = await this.secrets.get('PASSWORD', `Password for ${this.#settings.user}@${this.#settings.host}: `);
    if (!password)
      this.#hints.add('The server takes a password: deploy from a terminal, or set TRIPTYCH_SSH_PASSWORD.');
    return password;
  }

  async #interactive(): Promise<AnyAuthMethod | undefined> {
    if (!this.secrets.hasTerminal && !(await this.#password())) return undefined;
    const answer = async (prompts: Prompt[]): Promise<string[]> => {
      const answers: string[] = [];
      for (const { prompt } of prompts) {
        const isOneTime = /code|token|otp|one-time/i.test(prompt);
        answers.push((await (isOneTime ? this.secrets.askAfresh(oneLine(prompt)) : this.#password())) ?? '');
      }
      return answers;
    };
    return {
      type: 'keyboard-interactive',
      username: this.#settings.user,
      prompt: (_name, _text, _language, prompts, finish) => void answer(prompts).then(finish),
    };
  }
}

// The user's keys, in files and in an agent.
import { existsSync, readFileSync } from 'node:fs';
import ssh2, { type BaseAgent, type ParsedKey, type SignCallback, type SigningRequestOptions } from 'ssh2';

export interface KeyFile {
  path: string;
  /** Unset if it is locked, is only a public key, or cannot be read. */
  key?: ParsedKey;
  isLocked: boolean;
  needsHardware: boolean;
  /** Whether it is this public key's file. That can be told without its passphrase. */
  holds(key: ParsedKey): boolean;
}

/** OpenSSH's own format has the public key in the clear, and so has a .pub file. */
function publicBytesOf(path: string): Buffer {
  const text = existsSync(path) ? readFileSync(path, 'latin1') : '';
  return Buffer.from(/^-----.*?-----(.*?)-----/s.exec(text)?.[1] ?? text.split(' ')[1] ?? '', 'base64');
}

export function readKeyFile(path: string): KeyFile {
  const parsed = existsSync(path) ? ssh2.utils.parseKey(readFileSync(path)) : new Error('absent');
  const key = parsed instanceof Error || !parsed.isPrivateKey() ? undefined : parsed;
  const known = Buffer.concat([
    publicBytesOf(path),
    publicBytesOf(`${path}.pub`),
    ...(key ? [key.getPublicSSH()] : []),
  ]);
  const needsHardware = /sk-[\w-]+@openssh\.com/.test(known.toString('latin1'));
  return {
    path,
    key,
    isLocked: !needsHardware && parsed instanceof Error && /passphrase/i.test(parsed.message),
    needsHardware,
    holds: (other) => known.includes(other.getPublicSSH()),
  };
}

/** An agent that is dead or silent has none. */
export function keysInAgent(socket: string, timeoutMs: number): Promise<ParsedKey[]> {
  return new Promise((resolve) => {
    setTimeout(resolve, timeoutMs, []).unref();
    new ssh2.OpenSSHAgent(socket).getIdentities((_error, keys = []) => resolve(keys as ParsedKey[]));
  });
}

/** One key of an agent. Given the whole agent, ssh2 would offer every key, in the agent's order. */
export class AgentKey extends ssh2.BaseAgent<ParsedKey> {
  /** A server asks for a signature only from a key that it accepts. */
  hasSigned = false;
  readonly #agent: BaseAgent<ParsedKey>;
  readonly #key: ParsedKey;

  constructor(socket: string, key: ParsedKey) {
    super();
    this.#agent = new ssh2.OpenSSHAgent(socket);
    this.#key = key;
  }

  override getIdentities(done: (error: undefined, keys: ParsedKey[]) => void): void {
    done(undefined, [this.#key]);
  }

  override sign(
    key: ParsedKey,
    data: Buffer,
    options: SigningRequestOptions | SignCallback,
    done?: SignCallback,
  ): void {
    this.hasSigned = true;
    if (typeof options === 'function') this.#agent.sign(key, data, options);
    else this.#agent.sign(key, data, options, done);
  }
}

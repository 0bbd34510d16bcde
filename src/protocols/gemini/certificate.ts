import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { CACHE_FOLDER } from '../../base/files/cache.ts';
import { requirePackage } from '../../base/package.ts';

const LIFE_MS = 30 * 365 * 24 * 3600 * 1000;

async function generate(host: string): Promise<string> {
  const selfsigned = requirePackage<typeof import('selfsigned')>('selfsigned');
  const altNames = [host, '127.0.0.1'].map((name) =>
    isIP(name) ? { type: 7 as const, ip: name } : { type: 2 as const, value: name },
  );
  const { private: key, cert } = await selfsigned.generate([{ name: 'commonName', value: host }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notBeforeDate: new Date(Date.now() - 24 * 3600 * 1000),
    notAfterDate: new Date(Date.now() + LIFE_MS),
    extensions: [{ name: 'subjectAltName', altNames }],
  });
  return `${key.trim()}\n${cert.trim()}\n`;
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/**
 * A key and its certificate, as PEM. Gemini clients remember a host's certificate and warn when it changes, so one
 * serves all of a user's sites. It goes in the site's cache only if the home folder cannot be written.
 */
export async function certificateFor(host: string, root: string): Promise<string> {
  const folders = [
    join(process.env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'triptych'),
    join(root, CACHE_FOLDER),
  ];
  const files = folders.map((folder) => join(folder, `preview-${host}.pem`));
  const kept = files.find((file) =>
    succeeds(() => createSecureContext({ key: readFileSync(file), cert: readFileSync(file) })),
  );
  if (kept) return readFileSync(kept, 'utf8');
  const pem = await generate(host);
  const save = (file: string): void => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, pem, { mode: 0o600 });
  };
  files.find((file) => succeeds(() => save(file)));
  return pem;
}

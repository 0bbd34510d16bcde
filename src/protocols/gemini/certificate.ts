import { KeyObject, webcrypto } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { CACHE_FOLDER } from '../../base/files/cache.ts';
import { requirePackage } from '../../base/package.ts';

const DAY_MS = 24 * 3600 * 1000;
const LIFE_MS = 30 * 365 * DAY_MS;

async function generate(host: string): Promise<string> {
  const x509 = requirePackage<typeof import('@peculiar/x509')>('@peculiar/x509');
  const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
  const keys = await webcrypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
  const names = [host, '127.0.0.1'].map((value) => ({ type: isIP(value) ? ('ip' as const) : ('dns' as const), value }));
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    name: [{ CN: [host] }],
    notBefore: new Date(Date.now() - DAY_MS),
    notAfter: new Date(Date.now() + LIFE_MS),
    signingAlgorithm: algorithm,
    keys,
    extensions: [new x509.SubjectAlternativeNameExtension(names)],
  });
  return `${KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' })}${certificate.toString('pem')}\n`;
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

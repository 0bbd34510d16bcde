import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { bucketsAt } from './bucket.ts';
import { freePort, HOST } from './clients.ts';
import { condaProgram, startServers } from './programs.ts';

const CREDENTIALS = { accessKeyId: 'writer', secretAccessKey: 'dummy-secret' };

export async function startMinio() {
  const minio = condaProgram('minio', 'minio-server');
  const [folder, port] = [mkdtempSync(join(tmpdir(), 'triptych-minio-')), await freePort()];
  const env = {
    HOME: folder,
    MINIO_ROOT_USER: CREDENTIALS.accessKeyId,
    MINIO_ROOT_PASSWORD: CREDENTIALS.secretAccessKey,
    // Without a region of its own, it takes a request that was signed for any.
    MINIO_SITE_REGION: 'us-east-1',
    MINIO_BROWSER: 'off',
    // Or else it asks its makers for a newer version.
    MINIO_UPDATE: 'off',
  };
  const isReady = async () => (await fetch(`http://${HOST}:${port}/minio/health/cluster`).catch(() => ({}))).ok;
  const stop = await startServers(
    folder,
    [[minio, ['server', '--address', `${HOST}:${port}`, join(folder, 'disk')], env]],
    () => vi.waitUntil(isReady, 60_000),
  );
  return { newBucket: bucketsAt(port, CREDENTIALS), stop };
}

import { execFile } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { stringify } from 'smol-toml';
import { bucketsAt } from './bucket.ts';
import { freePort, HOST, waitForPort } from './clients.ts';
import { condaProgram, startServers } from './programs.ts';
import { writeFiles } from './site.ts';

// Garage takes only keys of this shape.
const CREDENTIALS = { accessKeyId: `GK${'0'.repeat(24)}`, secretAccessKey: '0'.repeat(64) };
const REGION = 'garage';

export async function startGarage() {
  const path = condaProgram('garage');
  const folder = mkdtempSync(join(tmpdir(), 'triptych-garage-'));
  const [port, rpcPort] = [await freePort(), await freePort()];
  writeFiles(folder, {
    'garage.toml': stringify({
      metadata_dir: join(folder, 'meta'),
      data_dir: join(folder, 'data'),
      replication_factor: 1,
      rpc_bind_addr: `${HOST}:${rpcPort}`,
      rpc_public_addr: `${HOST}:${rpcPort}`,
      rpc_secret: '1'.repeat(64),
      s3_api: { s3_region: REGION, api_bind_addr: `${HOST}:${port}` },
    }),
  });
  const config = ['--config', join(folder, 'garage.toml')];
  const garage = async (...args) => (await promisify(execFile)(path, [...config, ...args])).stdout;
  const stop = await startServers(folder, [[path, [...config, 'server']]], async () => {
    await Promise.all([port, rpcPort].map(waitForPort));
    const [node] = (await garage('node', 'id', '--quiet')).split('@');
    await garage('layout', 'assign', '--zone', 'here', '--capacity', '1G', node);
    await garage('layout', 'apply', '--version', '1');
    await garage('key', 'import', '--yes', CREDENTIALS.accessKeyId, CREDENTIALS.secretAccessKey);
    await garage('key', 'allow', '--create-bucket', CREDENTIALS.accessKeyId);
  });
  return { newBucket: bucketsAt(port, CREDENTIALS, REGION), stop };
}

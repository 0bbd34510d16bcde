import { chmodSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SftpDisk } from '../../src/deploy/sftp/disk.ts';
import { cutDeployContract, cutDisk } from '../support/cut-deploy.ts';
import { diskContract } from '../support/disk-contract.ts';
import { startAgent, startOpenSsh } from '../support/openssh.ts';
import { startTerminal } from '../support/programs.ts';
import { COMMAND } from '../support/site.ts';
import { largeSiteContract, storeContract } from '../support/store-contract.ts';
import { siteOn } from '../support/stores.ts';

storeContract(startOpenSsh);
diskContract(startOpenSsh);
largeSiteContract(startOpenSsh);
cutDeployContract(startOpenSsh, cutDisk(SftpDisk.prototype));

test('logs in through an agent, and sets modes despite the umask', async () => {
  const store = await startOpenSsh();
  const site = siteOn(store, {}, { 'static/a/b.txt': '' });
  site.configure({}, { identityFile: undefined });
  expect((await site.cli(['deploy'])).stderr).toContain('Permission denied (publickey)');

  const env = await startAgent([store.target.identityFile]);
  expect(await site.cli(['deploy'], { env })).toMatchObject({ status: 0, stderr: '' });
  expect(['a', 'a/b.txt'].map((name) => statSync(join(store.folder, name)).mode & 0o777)).toEqual([0o755, 0o644]);
});

test('on a terminal it asks for the passphrase without showing it, and shows progress', async () => {
  const site = siteOn(await startOpenSsh({ passphrase: 'open sesame' }));
  const terminal = startTerminal(`'${process.execPath}' '${COMMAND}' deploy`, site.root);
  await terminal.answer('Enter passphrase for key', 'open sesame');
  expect(await terminal.status).toBe(0);
  expect(terminal.screen()).toMatch(/web \[[#.]{20}\] 1\/11.*web: sent 11 files/s);
  expect(terminal.screen()).not.toContain('sesame');
  await site.expectMirrored();
});

test('new folders keep the set-group-ID bit of the web root, under umask 027', async () => {
  const store = await startOpenSsh({ settings: 'ForceCommand internal-sftp -u 027' });
  mkdirSync(store.folder);
  chmodSync(store.folder, 0o2775);
  await siteOn(store, {}, { 'static/a/b/c.txt': '' }).deploy();
  const modes = ['.', 'a', 'a/b', 'a/b/c.txt'].map((name) => statSync(join(store.folder, name)).mode & 0o7777);
  expect(modes).toEqual([0o2775, 0o2775, 0o2775, 0o664]);
});

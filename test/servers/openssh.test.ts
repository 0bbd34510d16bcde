import { spawn } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SftpDisk } from '../../src/deploy/stores/sftp-disk.ts';
import { cutDeployContract, cutDisk } from '../support/cut-deploy.ts';
import { startOpenSsh } from '../support/openssh.ts';
import { program } from '../support/programs.ts';
import { COMMAND, run } from '../support/site.ts';
import { largeSiteContract, storeContract } from '../support/store-contract.ts';
import { siteOn } from '../support/stores.ts';

storeContract(startOpenSsh);
largeSiteContract(startOpenSsh);
cutDeployContract(startOpenSsh, cutDisk(SftpDisk.prototype));

test('logs in through an agent, and sets modes despite the umask', async () => {
  const store = await startOpenSsh();
  const env = { SSH_AUTH_SOCK: join(store.home, 'agent') };
  const site = siteOn(store, {}, { 'static/a/b.txt': '' });
  site.configure({}, { identityFile: undefined });
  expect((await site.cli(['deploy'], { env })).stderr).toContain('refused to let');

  const agent = spawn(program('ssh-agent', 'openssh-client'), ['-D', '-a', env.SSH_AUTH_SOCK], { stdio: 'ignore' });
  onTestFinished(() => agent.kill());
  await expect.poll(() => existsSync(env.SSH_AUTH_SOCK)).toBe(true);
  await run(program('ssh-add', 'openssh-client'), [store.target.identityFile], { env });
  expect(await site.cli(['deploy'], { env })).toMatchObject({ status: 0, stderr: '' });
  expect(['a', 'a/b.txt'].map((name) => statSync(join(store.folder, name)).mode & 0o777)).toEqual([0o755, 0o644]);
});

test('on a terminal it asks for the passphrase without showing it, and shows progress', async () => {
  const site = siteOn(await startOpenSsh({ passphrase: 'open sesame' }));
  const terminal = spawn(
    program('script', 'bsdutils'),
    ['-qec', `'${process.execPath}' '${COMMAND}' deploy`, '/dev/null'],
    { cwd: site.root, env: { ...process.env, TERM: 'xterm' } },
  );
  onTestFinished(() => terminal.kill());
  let screen = '';
  terminal.stdout.on('data', (text) => {
    screen += text;
  });
  await expect.poll(() => screen, { timeout: 30_000 }).toContain('Passphrase for');
  terminal.stdin.write('open sesame\r');
  await expect.poll(() => terminal.exitCode, { timeout: 30_000 }).toBe(0);
  expect(screen).toMatch(/web \[[#.]{20}\] 1\/11.*web: sent 11 files/s);
  expect(screen).not.toContain('sesame');
  await site.expectMirrored();
});

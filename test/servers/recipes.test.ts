// Runs the recipes of docs/after-a-deploy.md: with git, tar and rsync themselves, and stand-ins for aws and hut.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { HOST } from '../support/clients.ts';
import { newKey, publicKey, sshHome, startSshd } from '../support/openssh.ts';
import { makeSite, post, REPOSITORY, snapshot } from '../support/site.ts';
import { STORES } from '../support/stores.ts';

const sections = readFileSync(`${REPOSITORY}/docs/after-a-deploy.md`, 'utf8').split('\n## ');

function siteFrom(title, standIns = {}) {
  const blocks = [
    ...sections.find((text) => text.startsWith(title)).matchAll(/^(?:.*`(\S+)`:\n+)?```(\w+)\n((?:.*\n)*?)```$/gm),
  ];
  const scripts = Object.fromEntries(
    blocks.filter(([, , kind]) => kind === 'sh').map(([, name, , text]) => [name, text]),
  );
  const site = makeSite(
    { posts: [post('a')] },
    { 'static/a b.txt': 'one', ...scripts },
    blocks.find(([, , kind]) => kind === 'ts')[3],
  );
  for (const [name, script] of Object.entries(standIns)) {
    site.write({ [`bin/${name}`]: `#!/bin/sh\n${script}\n` });
    chmodSync(site.path(`bin/${name}`), 0o755);
  }
  vi.stubEnv('PATH', `${site.path('bin')}:${process.env.PATH}`);
  site.deploy = async () => {
    const { status, stderr } = await site.cli(['deploy']);
    expect(status, stderr).toBe(0);
  };
  site.edit = () => {
    site.configure({ posts: [post('b')] });
    rmSync(site.path('data/a.md'));
  };
  site.expectCopy = (folder, tree) => expect(snapshot(folder)).toEqual(snapshot(site.path(`output/${tree}`)));
  site.sh = (command) => execFileSync('sh', ['-ec', command], { cwd: site.root, encoding: 'utf8', stdio: 'pipe' });
  return site;
}

test('CloudFront', async () => {
  vi.stubEnv('AWS_ENDPOINT_URL', (await STORES.s3()).target.endpoint);
  const site = siteFrom('CloudFront', { aws: 'printf "%s\\n" "$@" > asked' });
  site.sh('sed -i s/my-bucket/bucket/ data/articles.ts');
  const asked = () => readFileSync(site.path('asked'), 'utf8').trim().split('\n');
  await site.deploy();
  expect(asked()).toEqual(['cloudfront', 'create-invalidation', '--distribution-id', 'E1EXAMPLE', '--paths', '/*']);
});

test('Pages on a git host', async () => {
  for (const who of ['AUTHOR', 'COMMITTER'])
    for (const [what, value] of [
      ['NAME', 'Test'],
      ['EMAIL', 'test@example.org'],
    ])
      vi.stubEnv(`GIT_${who}_${what}`, value);
  vi.stubEnv('GIT_CONFIG_GLOBAL', '/dev/null');
  const site = siteFrom('Pages on a git host');
  site.sh('git init -q --bare away.git; git clone -q away.git pages; mv away.git host.git');
  expect((await site.cli(['deploy'])).status).toBe(1);
  site.sh('mv host.git away.git');
  await site.deploy();
  expect(site.sh('git -C away.git log --oneline').trim().split('\n')).toHaveLength(1);
  site.edit();
  await site.deploy();
  expect(site.sh('git -C pages status --porcelain')).toBe('');
  site.sh('git clone -q away.git live; rm -r live/.git live/.triptych-manifest.json live/.nojekyll');
  site.expectCopy(site.path('live'), 'html');
});

test('sourcehut pages', async () => {
  const site = siteFrom('sourcehut pages', {
    hut: 'echo "$1 $2 $3 $4 $5 $6" >> asked; rm -rf "$6"; mkdir "$6"; tar -xzf "$7" -C "$6"',
  });
  await site.deploy();
  site.edit();
  await site.deploy();
  expect(readFileSync(site.path('asked'), 'utf8')).toContain('pages publish -d me.srht.site -p GEMINI\n');
  site.expectCopy(site.path('HTTPS'), 'html');
  site.expectCopy(site.path('GEMINI'), 'gemini');
});

test('rsync', async () => {
  const { at, write } = sshHome();
  const server = await startSshd(publicKey(newKey(at('key'))), 'ForceCommand eval "$SSH_ORIGINAL_COMMAND"');
  write({
    known: server.knownLine,
    config: `Host tilde\nHostName ${HOST}\nPort ${server.port}\nUser alice\nIdentityFile ${at('key')}\nUserKnownHostsFile ${at('known')}`,
  });
  vi.stubEnv('RSYNC_RSH', `ssh -F ${at('config')}`);
  const site = siteFrom('rsync');
  await site.deploy();
  site.edit();
  await site.deploy();
  site.expectCopy(join(server.root, 'alice/public_html'), 'html');
});

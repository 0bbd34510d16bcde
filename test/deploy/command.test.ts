import { expect, test } from 'vitest';
import { makeSite, post, snapshot } from '../support/site.ts';

const deploy = {
  broken: { tree: 'html', to: 'a-file/web' },
  one: { tree: 'gemini', to: 'one' },
  two: { tree: 'gemini', to: 'two' },
};

test('one failing target does not stop the others', async () => {
  const site = makeSite({ deploy, posts: [post('a')] }, { 'a-file': '' });
  const { status, stdout, stderr } = await site.cli(['deploy']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: broken: .*a-file/)]);
  expect(stdout).toMatch(
    /^one: sent articles\/a.gmi \(new\)\n.*^two: sent 6 files \(\d+ kB\), deleted 0, 0 unchanged: two\n$/ms,
  );
  expect(snapshot(site.path('one'))).toEqual(snapshot(site.path('two')));
});

test('a dry run gives a reason for each file, and --json is all JSON', async () => {
  const site = makeSite({ deploy, posts: [post('a')] });
  await site.cli(['deploy', 'one']);
  site.configure({ deploy, posts: [post('b')] });
  const { stdout } = await site.cli(['deploy', 'one', '--dry-run']);
  for (const line of [
    'send articles/b.gmi (new)',
    'send index.gmi (changed)',
    'delete articles/a.gmi (no longer in the site)',
  ])
    expect(stdout).toContain(`one: would ${line}\n`);
  expect(JSON.parse((await site.cli(['deploy', 'one', '--json'])).stdout)).toMatchObject({
    ok: true,
    targets: [{ name: 'one', deleted: ['articles/a.gmi'], unchanged: 1 }],
  });
  expect((await site.cli(['deploy', 'onr'])).stderr).toContain('Did you mean "one"?');
});

test.each([
  { to: 'sftp://me:HUSH@127.0.0.1/x' },
  { to: 's3://id:HUSH/x@bucket' },
  { to: 'x', password: 'HUSH' },
  { to: 's3://b', endpoint: 'http://a:HUSH@127.0.0.1' },
])('the secret in %j is refused and not shown', async (target) => {
  const problems = await makeSite({ deploy: { web: { tree: 'html', ...target } } }).errors();
  expect(problems).toMatchObject([{ fix: expect.stringContaining('environment') }]);
  expect(JSON.stringify(problems)).not.toContain('HUSH');
});

test.each(['.', 'data', 'output/html', 'output/gemini'])('the folder %s is refused as a target', async (to) => {
  expect(await makeSite({ deploy: { web: { tree: 'html', to } } }).cli(['deploy'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('overlaps'),
  });
});

import { expect, test } from 'vitest';
import { makeSite, post, temporaryFolder, triptych } from '../support/site.ts';

test.each([
  [['biuld'], /Did you mean "build"/],
  [['build', '--draft'], /Did you mean "--drafts"/],
  [['build', '--root'], /--root needs a value/],
  [['build', 'extra'], /"extra" is one argument too many/],
])('%j is wrong usage', async (args, message) => {
  expect(await triptych(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('help has examples', async () => {
  for (const args of [['--help'], ['build', '--help'], ['help', 'clean']]) {
    expect(await triptych(args)).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
  }
});

test('a warning leaves the status 0, except under --strict', async () => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': '\n[x](gone.md)' });
  expect(await site.cli(['build'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^data\/a.md:2: warning: /),
  });
  expect(await site.cli(['build', '--strict'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^data\/a.md:2: error: /),
  });
});

test('a folder without a site, or a file in the way, gets no stack trace', async () => {
  for (const result of [
    await triptych(['build'], { cwd: temporaryFolder() }),
    await makeSite({}, { output: 'a file' }).cli(['build']),
  ]) {
    expect(result.status).toBe(1);
    expect(result.stderr).toMatch(/error: .*\n {2}\S.*\n$/);
    expect(result.stderr).not.toContain('    at ');
  }
});

test('a long build, which tunes the engine, prints nothing more', async () => {
  const ids = Array.from({ length: 120 }, (_, index) => `p${index}`);
  const site = makeSite(
    { posts: ids.map((id) => post(id)) },
    Object.fromEntries(ids.map((id) => [`data/${id}.md`, id])),
  );
  const { status, stdout, stderr } = await triptych(['build', '--root', site.root]);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^Built \d+ files in [^\n]*\n$/);
});

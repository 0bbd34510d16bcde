import { expect, test } from 'vitest';
import { program } from '../support/programs.ts';
import { COMMAND, makeSite, post, run } from '../support/site.ts';

// A small file system in a mount namespace of the test's own, which ends with its shell.
const SCRIPT = `
mkdir -p output/html target
mount -t tmpfs -o size=400k none "$2"
triptych() { "$0" "$NODE_COMMAND" "$@"; }
state() { find "$1" -type f ! -name '.triptych-*' -exec cksum {} + | sort; }
triptych deploy > /dev/null
before=$(state "$2")
head -c 500000 /dev/zero > static/big
echo Changed > data/a.md
triptych deploy > /dev/null; echo "status $?"
test "$before" = "$(state "$2")" && echo untouched
rm static/big
triptych deploy > /dev/null && diff -r -x .triptych-manifest.json output/html target && echo recovered`;

test.each(['output/html', 'target'])('when the disk of %s fills, the live files stay as they were', async (folder) => {
  const site = makeSite(
    { posts: [post('a')], deploy: { web: { tree: 'html', to: 'target' } } },
    { 'static/small': '' },
  );
  const args = ['--map-root-user', '--mount', 'sh', '-c', SCRIPT, process.execPath, '', folder];
  const { stdout, stderr } = await run(program('unshare', 'util-linux'), args, {
    cwd: site.root,
    env: { NODE_COMMAND: COMMAND },
  });
  expect(stderr).toMatch(/^[^\n]*big: (error: )?the disk is full\n {2}Free some space and try again.\n$/);
  expect(stdout).toBe('status 1\nuntouched\nrecovered\n');
});

// What git knows of the site's folder. A site that is not in git, or a machine without it, is no error.
import { execFile } from 'node:child_process';
import { CONFIG_FILE } from '../site/config/evaluate.ts';

export interface Commit {
  id: string;
  /** In seconds since 1970. */
  time: number;
}

export interface Checkout {
  head: Commit;
  /** Whether a commit that was deployed has work that this checkout lacks. */
  isBehind(deployed: Commit): Promise<boolean>;
}

/** Gives what git prints, or undefined if it fails. */
function git(root: string, ...args: string[]): Promise<string | undefined> {
  // In a hook, these name the repository that runs it.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  return new Promise((resolve) => {
    execFile('git', args, { cwd: root, env }, (error, stdout) => resolve(error ? undefined : stdout.trim()));
  });
}

export async function checkoutAt(root: string): Promise<Checkout | undefined> {
  const [tracked, head] = await Promise.all([
    git(root, 'ls-files', '--', CONFIG_FILE),
    git(root, 'log', '-1', '--no-show-signature', '--format=%H %ct'),
  ]);
  if (!tracked || !head) return undefined;
  const [id = '', time] = head.split(' ');
  return {
    head: { id, time: Number(time) },
    async isBehind(deployed) {
      if (deployed.id === id || (await git(root, 'merge-base', '--is-ancestor', deployed.id, id)) !== undefined)
        return false;
      // A shallow clone does not know its ancestors, so there only the times can tell.
      return (await git(root, 'rev-parse', '--is-shallow-repository')) !== 'true' || deployed.time > Number(time);
    },
  };
}

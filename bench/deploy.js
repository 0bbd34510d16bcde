// Times `triptych deploy` beside `rclone sync`. Usage: deploy.js [RUNS [SFTP|S3]]
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { startS3, startSftp } from './deploy-servers.js';
import { median, printMachine, printTable, scratchFolder, TRIPTYCH, timed } from './measure.js';
import { seededPosts, writeTriptychSite } from './posts.js';

const RUNS = Number(process.argv[2] ?? 3);
const STORES = { SFTP: startSftp, S3: startS3 };
const scratch = scratchFolder();
const env = {
  PATH: process.env.PATH,
  HOME: scratch,
  AWS_ACCESS_KEY_ID: 'S3RVER',
  AWS_SECRET_ACCESS_KEY: 'S3RVER',
  AWS_EC2_METADATA_DISABLED: 'true',
};
const root = join(scratch, 'site');
const posts = seededPosts(1100);
const rows = [['Store', 'Deploy', 'Triptych', 'rclone', 'Ratio', 'Requests', "rclone's"]];

for (const roundTripMs of [0, 40]) {
  for (const [kind, start] of Object.entries(STORES).filter(([name]) => name === (process.argv[3] ?? name))) {
    const server = await start(join(scratch, `${kind}-${roundTripMs}`), roundTripMs);
    const measure = async (command) => ({
      seconds: await timed(command, { cwd: root, env }),
      requests: server.takeRequestCount(),
    });
    const results = { first: [], unchanged: [], 'one edit': [] };
    try {
      for (let run = 0; run < RUNS; run++) {
        writeTriptychSite(root, posts, { deploy: { web: { tree: 'html', ...server.target(`ours-${run}`) } } });
        for (const [name, list] of Object.entries(results)) {
          if (name === 'one edit') appendFileSync(join(root, 'data/post-0.md'), 'More.\n');
          // Both find the site built. Triptych's time still includes making sure of that.
          await timed([...TRIPTYCH, 'build'], { cwd: root });
          const ours = await measure([...TRIPTYCH, 'deploy']);
          list.push([ours, await measure(['rclone', 'sync', 'output/html', ...server.rclone(`rclone-${run}`)])]);
        }
      }
    } finally {
      await server.stop();
    }
    for (const [name, list] of Object.entries(results)) {
      const of = (field) => [0, 1].map((tool) => median(list.map((pair) => pair[tool][field])));
      const [ours, theirs] = of('seconds');
      rows.push([
        `${kind}, ${roundTripMs} ms`,
        name,
        `${ours.toFixed(2)} s`,
        `${theirs.toFixed(2)} s`,
        (ours / theirs).toFixed(2),
        ...of('requests'),
      ]);
    }
  }
}
printTable(rows);
printMachine();

import { chmodSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { deploy } from '../../src/deploy/deploy.ts';
import { startS3 } from './s3-server.ts';
import { startSftp } from './sftp-server.ts';
import { makeSite, snapshot, temporaryFolder, writeFiles } from './site.ts';

export const MANIFEST = '.triptych-manifest.json';

export function onFolder(server) {
  return Object.assign(server, {
    files: async () => snapshot(server.folder),
    async write(path, content) {
      writeFiles(server.folder, { [path]: content });
      chmodSync(join(server.folder, path), 0o644);
    },
    remove: async (path) => rmSync(join(server.folder, path)),
    exists: async (path) => existsSync(join(server.folder, path)),
  });
}

export const STORES = {
  async folder() {
    const folder = join(temporaryFolder(), 'blog');
    return onFolder({ folder, target: { to: folder } });
  },
  sftp: async (options) => onFolder(await startSftp(options)),
  s3: startS3,
};

/** A site whose web tree goes to `store`. */
export function siteOn(store, config = {}, files = {}) {
  const site = makeSite({}, files);
  const configure = site.configure;
  site.configure = (changed, target = {}) =>
    configure({ ...changed, deploy: { web: { tree: 'html', ...store.target, ...target } } });
  site.configure(config);
  site.tryDeploy = async (options = {}) => (await deploy({ root: site.root, ...options }))[0];
  site.deploy = async (options) => {
    const report = await site.tryDeploy(options);
    expect(report.error).toBeUndefined();
    return { ...report, sent: report.uploaded.map(({ path }) => path) };
  };
  site.expectMirrored = async (foreign = {}) => {
    const { [MANIFEST]: manifest, ...live } = await store.files();
    expect(JSON.parse(manifest).pending).toEqual({});
    expect(live).toEqual({ ...snapshot(site.path('output/html')), ...foreign });
  };
  return site;
}

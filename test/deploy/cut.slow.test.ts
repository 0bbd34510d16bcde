import { describe } from 'vitest';
import { SftpDisk } from '../../src/deploy/sftp/disk.ts';
import { localDisk } from '../../src/deploy/store/local-disk.ts';
import { cutDeployContract, cutDisk } from '../support/cut-deploy.ts';
import { s3Error } from '../support/s3-server.ts';
import { STORES } from '../support/stores.ts';

describe('folder', () => cutDeployContract(STORES.folder, cutDisk(localDisk)));

describe('sftp without POSIX rename', () => cutDeployContract(STORES.sftp, cutDisk(SftpDisk.prototype), false));

describe('s3', () =>
  cutDeployContract(STORES.s3, (store, isCut) => {
    store.fault = () => isCut() && s3Error(403, 'AccessDenied');
  }));

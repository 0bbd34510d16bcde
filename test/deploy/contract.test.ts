import { describe } from 'vitest';
import { diskContract } from '../support/disk-contract.ts';
import { storeContract } from '../support/store-contract.ts';
import { STORES } from '../support/stores.ts';

// contract.slow.test.ts does the same over SFTP and S3.
describe('folder', () => storeContract(STORES.folder));

describe.each(['folder', 'sftp'])('%s', (kind) => diskContract(STORES[kind]));

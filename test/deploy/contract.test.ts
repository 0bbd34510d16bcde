import { describe } from 'vitest';
import { diskContract } from '../support/disk-contract.ts';
import { storeContract } from '../support/store-contract.ts';
import { STORES } from '../support/stores.ts';

describe.each(Object.entries(STORES))('%s', (_, start) => storeContract(start));

describe.each(['folder', 'sftp'])('%s', (kind) => diskContract(STORES[kind]));

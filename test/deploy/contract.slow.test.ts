import { describe } from 'vitest';
import { storeContract } from '../support/store-contract.ts';
import { STORES } from '../support/stores.ts';

describe.each(['sftp', 's3'])('%s', (kind) => storeContract(STORES[kind]));

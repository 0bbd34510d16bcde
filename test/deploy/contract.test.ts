import { describe } from 'vitest';
import { largeSiteContract, storeContract } from '../support/store-contract.ts';
import { STORES } from '../support/stores.ts';

describe.each(Object.entries(STORES))('%s', (_, start) => storeContract(start));

describe('s3', () => largeSiteContract(STORES.s3));

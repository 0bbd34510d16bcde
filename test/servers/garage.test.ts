import { startGarage } from '../support/garage.ts';
import { s3Contract } from '../support/s3-contract.ts';

s3Contract(startGarage);

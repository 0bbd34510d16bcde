import { startMinio } from '../support/minio.ts';
import { s3Contract } from '../support/s3-contract.ts';

s3Contract(startMinio);

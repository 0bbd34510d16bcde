import { codeOf, messageOf } from '../../problems.ts';
import { StoreError, unreachable } from '../store.ts';

const CREDENTIALS = 'Check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or the profile.';
const POLICY = 'The key needs ListBucket, GetObject, PutObject and DeleteObject: see docs/deploying.md.';

const LASTING: [names: RegExp, cause: string, fix: string][] = [
  [/^CredentialsProviderError/, 'no AWS credentials were found', CREDENTIALS],
  [
    /^(?:InvalidAccessKeyId|SignatureDoesNotMatch|InvalidToken|ExpiredToken|Unauthorized)/,
    'the store did not accept the credentials',
    CREDENTIALS,
  ],
  [/^NoSuchBucket/, 'there is no such bucket', 'Create it, or correct its name, region or endpoint.'],
  [/^(?:AccessDenied|AllAccessDisabled|Forbidden)/, 'permission denied', POLICY],
  [
    /^(?:PermanentRedirect|AuthorizationHeaderMalformed)/,
    'the bucket is in another region',
    'Set region on the target.',
  ],
  [/^RequestTimeTooSkewed/, "this machine's clock is wrong", 'Set it, and deploy again.'],
  [/QuotaExceeded|StorageFull|InsufficientStorage/, 'the store is full', 'Free some space, or raise its quota.'],
  [/^EntityTooLarge/, 'the file is too large for one upload', 'Files over 5 GB must be uploaded with another tool.'],
];

export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}

export function isPassingCode(name: string): boolean {
  return /^(?:InternalError|SlowDown|ServiceUnavailable|RequestTimeout|ConditionalRequestConflict|OperationAborted|BadDigest)$/.test(
    name,
  );
}

/** A store's own messages can quote keys and tokens, so only its error codes are passed on. */
export function explainS3Error(error: unknown, address: string): StoreError {
  const { name } = error as Error;
  const status = statusOf(error);
  const [, cause, fix] = LASTING.find(([names]) => names.test(status === 507 ? 'StorageFull' : name)) ?? [];
  if (cause) return new StoreError('lasting', `${address}: ${cause}`, fix);
  if (name === 'NoSuchKey' || name === 'NotFound') return new StoreError('absent', `${address}: no such file`);
  if (status === 401 || status === 403) return new StoreError('lasting', `${address}: permission denied`, POLICY);
  if (status !== undefined && status >= 300) {
    const isPassing = (status >= 500 && status !== 501) || status === 429 || isPassingCode(name);
    return new StoreError(
      isPassing ? 'transient' : 'lasting',
      `${address}: the store answered ${status} (${name})`,
      isPassing ? 'Deploy again later.' : 'Check the endpoint and the region.',
    );
  }
  const isNetwork = name === 'TimeoutError' || /^E[A-Z_]+$/.test(codeOf(error) ?? '') || status !== undefined;
  if (!isNetwork) return new StoreError('lasting', `${address}: ${messageOf(error).split('\n')[0]}`);
  return unreachable(
    address,
    codeOf(error) ?? (name === 'TimeoutError' ? 'no answer in time' : 'the reply was cut off'),
  );
}

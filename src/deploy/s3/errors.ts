import { codeOf, messageOf, problemsOf } from '../../base/problems.ts';
import { oneOf, wordSet } from '../../base/text/patterns.ts';
import { StoreError, unreachable } from '../store/store.ts';

const CREDENTIALS = 'Check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or the profile.';
const POLICY =
  'The key needs ListBucket, GetObject, PutObject and DeleteObject, and PutObjectAcl for acl: see docs/deploying.md.';
const REGION = "Set region on the target. Garage's is 'garage' unless its operator chose another, and R2's is 'auto'.";

// The causes that a StoreError from here may have.
export const PRECONDITION_FAILED = 'precondition failed';
export const UNSUPPORTED = 'unsupported';

const PERMANENT: [codes: RegExp, cause: string, fix: string][] = [
  [/^ExpiredLogin/, "the profile's SSO login has expired", 'Log in again with: aws sso login --profile NAME'],
  [/^CredentialsProviderError/, 'no AWS credentials were found', CREDENTIALS],
  [
    oneOf('InvalidAccessKeyId SignatureDoesNotMatch InvalidToken ExpiredToken Unauthorized'),
    'the store did not accept the credentials',
    CREDENTIALS,
  ],
  [/^NoSuchBucket/, 'there is no such bucket', 'Create it, or correct its name, region or endpoint.'],
  [/^(?:AccessDenied|AllAccessDisabled|Forbidden)/, 'permission denied', POLICY],
  [
    oneOf('PermanentRedirect AuthorizationHeaderMalformed InvalidRegion IllegalLocationConstraint'),
    'the bucket is in another region',
    REGION,
  ],
  [
    /^AccessControlListNotSupported/,
    'this bucket takes no ACLs',
    'Remove acl from the target, and give the bucket a policy.',
  ],
  [/^RequestTimeTooSkewed/, "this machine's clock is wrong", 'Set it, and deploy again.'],
  [/QuotaExceeded|StorageFull|InsufficientStorage/, 'the store is full', 'Free some space, or raise its quota.'],
  [/^EntityTooLarge/, 'the file is too large for one upload', 'Files over 5 GB must be uploaded with another tool.'],
];

function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}

/** The region that a store asks for, when it refuses a request that was signed for another. */
export function regionNamedBy(error: unknown): string | undefined {
  const { Region, $response } = error as { Region?: string; $response?: { headers?: Record<string, string> } };
  const region = $response?.headers?.['x-amz-bucket-region'] ?? Region;
  return [301, 307, 400].includes(statusOf(error) ?? 0) && /^[a-z\d-]+$/i.test(region ?? '') ? region : undefined;
}

/** The error codes after which another try may succeed. */
export const TRANSIENT_CODES = wordSet(
  'InternalError SlowDown ServiceUnavailable RequestTimeout ConditionalRequestConflict OperationAborted BadDigest',
);

/** Tells apart the causes to which Garage, or the SDK, gives one and the same code. */
function errorCodeOf({ name, message }: Error): string {
  if (name.endsWith('ProviderError') && /aws sso login|SSO session/i.test(message)) return 'ExpiredLogin';
  return name === 'AccessDenied' && /Invalid signature|No such key/.test(message) ? 'Unauthorized' : name;
}

/** A store's own messages can quote keys and tokens, so only its error codes are passed on. */
function explained(error: unknown, address: string): StoreError {
  const name = errorCodeOf(error as Error);
  const status = statusOf(error);
  const [, cause, fix] = PERMANENT.find(([codes]) => codes.test(status === 507 ? 'StorageFull' : name)) ?? [];
  if (cause) return new StoreError('permanent', `${address}: ${cause}`, fix);
  if (name === 'NoSuchKey' || name === 'NotFound') return new StoreError('absent', `${address}: no such file`);
  if (status === 401 || status === 403) return new StoreError('permanent', `${address}: permission denied`, POLICY);
  if (status !== undefined && status >= 300) {
    const isTransient = (status >= 500 && status !== 501) || status === 429 || TRANSIENT_CODES.has(name);
    return new StoreError(
      isTransient ? 'transient' : 'permanent',
      `${address}: the store answered ${status} (${name})`,
      isTransient ? 'Deploy again later.' : 'Check the endpoint and the region.',
    );
  }
  const [local] = (error instanceof Error && 'path' in error && problemsOf(error)) || [];
  if (local) return new StoreError('permanent', `${local.file}: ${local.message}`, local.fix);
  const isNetwork = name === 'TimeoutError' || /^E[A-Z_]+$/.test(codeOf(error) ?? '') || status !== undefined;
  if (!isNetwork) return new StoreError('permanent', `${address}: ${messageOf(error).split('\n')[0]}`);
  return unreachable(
    address,
    codeOf(error) ?? (name === 'TimeoutError' ? 'no answer in time' : 'the reply was cut off'),
  );
}

export function explainS3Error(error: unknown, address: string): StoreError {
  const [status, { name }] = [statusOf(error), error as Error];
  // Google Cloud Storage says NotImplemented with status 400.
  const isUnsupported = status === 501 || status === 405 || name === 'NotImplemented';
  const cause = isUnsupported ? UNSUPPORTED : status === 412 ? PRECONDITION_FAILED : undefined;
  return Object.assign(explained(error, address), { cause });
}

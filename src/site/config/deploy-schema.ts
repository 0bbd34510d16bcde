import { fileURLToPath } from 'node:url';
import * as v from 'valibot';
import { isRecord } from '../../base/text/json.ts';
import { decodePath, schemeOf } from '../../base/text/urls.ts';
import {
  choice,
  command,
  converted,
  fields,
  flag,
  line,
  named,
  oneOrMore,
  type Schema,
  string,
  wholeNumber,
} from './fields.ts';
import { TREE_URLS } from './tree-urls.ts';
import { TREES } from './trees.ts';

/** What a deploy has put on a target is listed there, in this file. */
export const MANIFEST_FILE = '.triptych-manifest.json';

export type Destination =
  | { kind: 'folder'; path: string }
  | { kind: 's3'; bucket: string; prefix: string }
  | { kind: 'sftp'; host: string; user?: string; port?: number; path: string };

const DESTINATIONS = "Write 'sftp://user@host/path', 's3://bucket/prefix' or a folder's path.";
const NO_SECRETS = 'Secrets come from the environment, an agent or a prompt: see docs/deploying.md.';

// No message here repeats the value, which may hold a password.
function readDestination(text: string): Destination {
  const scheme = schemeOf(text);
  if (!scheme && /^[^/]*@[^/]*:/.test(text)) throw new Error("is in scp's form");
  if (!scheme) return { kind: 'folder', path: text };
  if (scheme === 'file') return { kind: 'folder', path: fileURLToPath(text) };
  const [, bucket, prefix = ''] = /^s3:\/\/([\w.-]+)(?:\/+(.*?))?\/*$/.exec(text) ?? [];
  if (bucket) return { kind: 's3', bucket, prefix: prefix && `${prefix}/` };
  const url = scheme === 'sftp' && URL.canParse(text) && !/[?#]/.test(text) ? new URL(text) : undefined;
  if (!url?.hostname) throw new Error('is not an address that Triptych can deploy to');
  if (!url.pathname) throw new Error('names no folder. The home folder is /~/');
  return {
    kind: 'sftp',
    host: url.hostname.replace(/^\[|\]$/g, ''),
    user: decodePath(url.username) || undefined,
    port: Number(url.port) || undefined,
    // SFTP starts relative paths at the home folder.
    path: decodePath(url.pathname).replace(/^\/~(?:\/+|$)/, './'),
  };
}

const withoutPassword = converted(string, NO_SECRETS, (text) => {
  if (/^[a-z\d]+:\/\/[^/@]*:.*@/i.test(text)) throw new Error('must not hold a password');
  if (text.trim() === '') throw new Error('is empty');
  return text;
});

const endpoint = converted(withoutPassword, "Write it like 'https://s3.example.org'.", (text) => {
  if (!/^https?:\/\//.test(text) || !URL.canParse(text)) throw new Error('is not an http or https address');
  return text;
});

const aggregator = converted(withoutPassword, "Write it like 'gemini://example.org/submit?{feed}'.", (text) => {
  if (!/^(?:https|gemini):\/\/[^/]/.test(text) || !URL.canParse(text))
    throw new Error('is not an https or gemini address');
  const unknown = /\{(?!feed\})\w*\}/.exec(text);
  if (unknown) throw new Error(`${unknown[0]} is not known here`);
  return text;
});

const ACLS = [
  'private',
  'public-read',
  'public-read-write',
  'authenticated-read',
  'aws-exec-read',
  'bucket-owner-read',
  'bucket-owner-full-control',
] as const;

const secret = v.optional(v.never(`does not belong in this file\n${NO_SECRETS}`));

const ONLY_FOR: Record<string, Destination['kind']> = {
  region: 's3',
  endpoint: 's3',
  profile: 's3',
  pathStyle: 's3',
  cacheControl: 's3',
  acl: 's3',
  identityFile: 'sftp',
  knownHosts: 'sftp',
};

const targetFields = (url: Schema<string>) =>
  fields({
    tree: choice(TREES),
    to: converted(withoutPassword, DESTINATIONS, (text) => ({ text, ...readDestination(text) })),
    url: v.optional(url),
    timeout: v.optional(wholeNumber(1), 15),
    region: v.optional(line),
    endpoint: v.optional(endpoint),
    profile: v.optional(line),
    pathStyle: v.optional(flag),
    cacheControl: v.optional(named(line)),
    acl: v.optional(choice(ACLS)),
    executable: v.optional(oneOrMore(line)),
    after: v.optional(command("['sh', 'publish.sh']")),
    notify: v.optional(oneOrMore(aggregator)),
    identityFile: v.optional(line),
    knownHosts: v.optional(line),
    password: secret,
    passphrase: secret,
    secretAccessKey: secret,
  });

const target = converted(
  // What a right `url` looks like depends on the tree.
  v.lazy((given) => targetFields(TREE_URLS[TREES.find((tree) => isRecord(given) && given.tree === tree) ?? 'html'])),
  'Remove it.',
  (checked) => {
    const stray = Object.entries(checked).find(
      ([key, value]) => value !== undefined && ONLY_FOR[key] && ONLY_FOR[key] !== checked.to.kind,
    );
    if (stray) throw new Error(`${stray[0]} is only for ${ONLY_FOR[stray[0]]}:// targets`);
    if (checked.executable && checked.to.kind === 's3') throw new Error('executable is not for s3:// targets');
    return checked;
  },
);

export const deploySchema = named(target);

export type Target = v.InferOutput<typeof target>;

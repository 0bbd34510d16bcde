// Signature Version 4, checked as a store would: from the request as it arrived, with none of the SDK's code.
import { createHmac, hash } from 'node:crypto';

const encoded = (text) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
const hmac = (key, text) => createHmac('sha256', key).update(text).digest();

export const regionOf = ({ authorization = '' }) => authorization.split('/')[2];

export function isSigned({ method, url, headers }, body, secret) {
  const [, scope, signedHeaders, signature] =
    /^AWS4-HMAC-SHA256 Credential=[^/]+\/(\S+), SignedHeaders=(\S+), Signature=(\S+)$/.exec(headers.authorization) ??
    [];
  if (!scope) return false;
  const names = signedHeaders.split(';');
  const payload = headers['x-amz-content-sha256'];
  if (Object.keys(headers).some((name) => name.startsWith('x-amz-') && !names.includes(name))) return false;
  if (payload !== 'UNSIGNED-PAYLOAD' && payload !== hash('sha256', body)) return false;
  const [path, query] = url.split('?');
  const request = [
    method,
    path.split('/').map(decodeURIComponent).map(encoded).join('/'),
    [...new URLSearchParams(query)]
      .map((pair) => pair.map(encoded).join('='))
      .sort()
      .join('&'),
    names.map((name) => `${name}:${headers[name]?.trim().replace(/ +/g, ' ')}\n`).join(''),
    signedHeaders,
    payload,
  ].join('\n');
  const text = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope, hash('sha256', request)].join('\n');
  return hmac(scope.split('/').reduce(hmac, `AWS4${secret}`), text).toString('hex') === signature;
}

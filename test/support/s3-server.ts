// s3rver behind a proxy that checks each request's signature, notes it, and can spoil it.
import { hash } from 'node:crypto';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import S3rver from 's3rver';
import { onTestFinished } from 'vitest';
import { bucketView, s3Client } from './bucket.ts';
import { HOST, listen } from './clients.ts';
import { isSigned } from './signature.ts';
import { temporaryFolder } from './site.ts';

export const s3Error = (status, code) => ({
  status,
  body: `<Error><Code>${code}</Code><Message>token HUSH</Message></Error>`,
});

/** S3 shows an object whole, and before it answers. s3rver writes in place, and answers before it has finished. */
function storeWhole(store) {
  const draft = join(temporaryFolder(), 'object');
  store.putObject = async ({ bucket, key, content, metadata }) => {
    const bytes = Buffer.isBuffer(content) ? content : await buffer(content);
    const [path, md5] = [store.getResourcePath(bucket, key, 'object'), hash('md5', bytes)];
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, bytes);
    renameSync(draft, path);
    await store.putMetadata(bucket, key, metadata, md5);
    return { size: bytes.length, md5 };
  };
}

export async function startS3() {
  const Bucket = 'bucket';
  const backend = new S3rver({
    address: HOST,
    port: 0,
    silent: true,
    directory: temporaryFolder(),
    configureBuckets: [{ name: Bucket }],
  });
  storeWhole(backend.store);
  const { port } = await backend.run();
  const server = { requests: [], fault: undefined, rewrite: undefined };
  const held = new Set();

  const proxy = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    const { method, url, headers } = request;
    const line = `${method} ${decodeURIComponent(url)}`;
    server.requests.push(line);
    let fault = isSigned(request, body, 'S3RVER')
      ? server.fault?.(line, headers, body)
      : s3Error(403, 'SignatureDoesNotMatch');
    // s3rver ignores "only if absent", which S3 itself honours.
    if (!fault && headers['if-none-match'] === '*')
      fault = held.size === held.add(url).size && s3Error(412, 'PreconditionFailed');
    if (!fault && method === 'DELETE' && url.includes('deploy-lock')) held.clear();
    if (fault === 'reset') return request.socket.resetAndDestroy();
    if (fault === 'silence') return;
    if (fault) return response.writeHead(fault.status, fault.headers).end(fault.body);
    const { expect: _, ...passed } = headers;
    const onReply = async (reply) => {
      const answer = { headers: reply.headers, body: await buffer(reply).catch(() => undefined) };
      // The test has ended, and closed the backend.
      if (!answer.body) return response.destroy();
      server.rewrite?.(answer);
      response.writeHead(reply.statusCode, answer.headers).end(answer.body);
    };
    forward({ host: HOST, port, method, path: url, headers: passed }, onReply)
      .on('error', () => response.destroy())
      .end(body);
  });
  const endpoint = `http://${HOST}:${await listen(proxy)}`;

  const client = s3Client(`http://${HOST}:${port}`, { accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' });
  onTestFinished(async () => {
    backend.httpServer.closeAllConnections();
    await backend.close();
  });
  return Object.assign(server, bucketView(client, Bucket), { target: { to: 's3://bucket/blog', endpoint } });
}

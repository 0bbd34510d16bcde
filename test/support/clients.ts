import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import { onTestFinished } from 'vitest';
import { gemtextLinks, menuItems, readHtml } from './readers.ts';

export const HOST = '127.0.0.1';

/** Starts a server on a loopback port, and ends it with the test. */
export async function listen(server, port = 0) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => socket.destroy())));
  await once(server.listen(port, HOST), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, HOST), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function waitForPort(port) {
  for (let attempt = 0; attempt < 400; attempt++) {
    const socket = connect(port, HOST);
    const isOpen = await once(socket, 'connect').then(
      () => true,
      () => false,
    );
    socket.destroy();
    if (isOpen) return;
    await sleep(50);
  }
  throw new Error(`nothing listens on port ${port}`);
}

export async function askGopher(port, request) {
  const socket = connect(port, HOST);
  socket.write(request);
  return (await buffer(socket)).toString();
}

export async function askGemini(port, request) {
  const socket = connectTls({ port, host: HOST, servername: 'localhost', rejectUnauthorized: false });
  socket.write(request);
  const reply = (await buffer(socket)).toString();
  return { header: reply.slice(0, reply.indexOf('\r\n')), body: reply.slice(reply.indexOf('\r\n') + 2) };
}

const FETCHERS = {
  async 'http:'(url) {
    const response = await fetch(url);
    const body = await response.text();
    const isPage = response.headers.get('content-type')?.startsWith('text/html');
    return { ok: response.ok, body, links: isPage ? readHtml(body).links : [] };
  },
  async 'gemini:'(url) {
    const { header, body } = await askGemini(Number(url.port), `${url}\r\n`);
    return { ok: header.startsWith('20'), body, links: header.includes('text/gemini') ? gemtextLinks(body) : [] };
  },
  async 'gopher:'(url) {
    const body = await askGopher(Number(url.port), `${decodeURIComponent(url.pathname.slice(2))}\r\n`);
    const ok = !/^(3.*\t|Error: )/.test(body) && body !== '';
    if (url.pathname[1] === '0')
      return { ok, body, links: url.pathname.endsWith('.txt') ? (body.match(/gopher:\/\/\S+/g) ?? []) : [] };
    const items =
      url.pathname[1] === '1'
        ? menuItems(body).filter(({ type, selector }) => type !== 'i' && !selector.startsWith('URL:'))
        : [];
    return {
      ok,
      body,
      links: items.map(({ type, selector, host, port }) => `gopher://${host}:${port}/${type}${encodeURI(selector)}`),
    };
  },
};

/** Follows every link that stays on the starting server. Gives the pages by address, and the dead links. */
export async function crawl(start) {
  const home = new URL(start);
  const pages = new Map();
  const dead = [];
  const found = new Map([[home.href, 'the start']]);
  for (const [address, from] of found) {
    const { ok, body, links } = await FETCHERS[home.protocol](new URL(address));
    if (ok) pages.set(address, body);
    else dead.push(`${address} from ${from}`);
    for (const link of ok ? links.filter((one) => URL.canParse(one, address)) : []) {
      const url = new URL(link, address);
      url.hash = '';
      if (url.protocol === home.protocol && url.host === home.host && !found.has(url.href))
        found.set(url.href, address);
    }
  }
  return { pages, dead };
}

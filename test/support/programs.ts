// Real servers and a real browser, from Debian's and conda-forge's packages.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { listen, waitForPort } from './clients.ts';
import { temporaryFolder, writeFiles } from './site.ts';

function found(name, installation) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin', '/usr/local/sbin'];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  if (!path) throw new Error(`${name} is missing. Install it with: ${installation}`);
  return path;
}

export const program = (name, debianPackage = name) => found(name, `apt-get install ${debianPackage}`);

export const condaProgram = (name, condaPackage = name) =>
  found(name, `micromamba create -p DIR -c conda-forge ${condaPackage}, and put DIR/bin in PATH`);

/** For servers that outlive a test. Gives a function that ends them and removes their folder. */
export async function startServers(folder, commands, untilReady) {
  const children = commands.map(([path, args, env]) =>
    spawn(path, args, { stdio: 'ignore', env: { ...process.env, ...env } }),
  );
  const stop = () => {
    for (const child of children) child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  await untilReady().catch((error) => {
    stop();
    throw error;
  });
  return stop;
}

export async function startProgram(path, args, port, options = {}) {
  const child = spawn(path, args, { stdio: 'ignore', ...options });
  onTestFinished(() => child.kill());
  await waitForPort(port);
  return child;
}

/** Runs a command on a terminal of its own. */
export function startTerminal(command, cwd) {
  const env = { ...process.env, TERM: 'xterm' };
  const child = spawn(program('script', 'bsdutils'), ['-qec', command, '/dev/null'], { cwd, env });
  onTestFinished(() => child.kill());
  let screen = '';
  child.stdout.on('data', (text) => {
    screen += text;
  });
  return {
    screen: () => screen,
    status: once(child, 'close').then(([status]) => status),
    async answer(question, answer) {
      await expect.poll(() => screen, { timeout: 30_000 }).toContain(question);
      child.stdin.write(`${answer}\r`);
    },
  };
}

/** gophernicus expects inetd, which this stands in for. */
export function startGophernicus(root, port) {
  const path = program('gophernicus');
  const args = ['-h', 'localhost', '-p', String(port), '-r', root, '-nr', '-nf', '-nv', '-nu', '-ns', '-nm'];
  const inetd = createServer({ pauseOnConnect: true }, (socket) => {
    spawn(path, args, { stdio: [socket, socket, 'ignore'] }).on('exit', () => socket.destroy());
  });
  return listen(inetd, port);
}

/** A certificate for localhost, as cert.pem and key.pem in a new folder. */
export function newCertificate(days) {
  const folder = temporaryFolder();
  const request = `req -x509 -newkey rsa:2048 -nodes -days ${days} -subj /CN=localhost -keyout key.pem -out cert.pem`;
  execFileSync(program('openssl'), request.split(' '), { cwd: folder, stdio: 'ignore' });
  return folder;
}

/** `server` is the inside of a server block, which starts in a folder with a certificate. */
export function startNginx(port, server, folder = temporaryFolder()) {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path .;`);
  writeFiles(folder, {
    'nginx.conf': `daemon off; master_process off; pid pid; events {}
      http { ${temporary.join(' ')} access_log access.log; server { ${server} } }`,
  });
  return startProgram(program('nginx', 'nginx-light'), ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log'], port);
}

export function startMollyBrown(root, port, { more = '', days = 365 } = {}) {
  const folder = newCertificate(days);
  const settings = {
    Port: port,
    Hostname: 'localhost',
    DocBase: root,
    CertPath: 'cert.pem',
    KeyPath: 'key.pem',
    AccessLog: 'access.log',
    ErrorLog: 'error.log',
  };
  writeFiles(folder, {
    'molly.conf': Object.entries(settings)
      .map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`)
      .concat(more)
      .join(''),
  });
  return startProgram(program('molly-brown'), ['-c', 'molly.conf'], port, { cwd: folder });
}

export async function openBrowser(options = {}) {
  const args = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
  const browser = await chromium.launch({ executablePath: program('chromium'), args });
  onTestFinished(() => browser.close());
  return browser.newPage(options);
}

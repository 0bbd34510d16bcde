// Real servers and a real browser, from Debian's and conda-forge's packages.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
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

/** gophernicus expects inetd, which this stands in for. */
export function startGophernicus(root, port) {
  const path = program('gophernicus');
  const args = ['-h', 'localhost', '-p', String(port), '-r', root, '-nr', '-nf', '-nv', '-nu', '-ns', '-nm'];
  const inetd = createServer({ pauseOnConnect: true }, (socket) => {
    spawn(path, args, { stdio: [socket, socket, 'ignore'] }).on('exit', () => socket.destroy());
  });
  return listen(inetd, port);
}

export function startMollyBrown(root, port) {
  const folder = temporaryFolder();
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -keyout key.pem -out cert.pem';
  execFileSync(program('openssl'), request.split(' '), { cwd: folder, stdio: 'ignore' });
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

// The byte stream that SSH runs over: a socket, or the input and output of a program that reaches the host.
import { spawn } from 'node:child_process';
import { connect } from 'node:net';
import { Duplex, PassThrough } from 'node:stream';
import { codeOf } from '../../base/problems.ts';
import { StoreError, unreachable } from '../store/store.ts';
import type { SshSettings } from './settings.ts';

export interface Transport {
  stream: Duplex;
  destroy(): void;
  /** Lets it end in its own time, without keeping this process alive. */
  release(): void;
}

function direct({ host, port }: SshSettings, onLost: (error: StoreError) => void): Transport {
  const socket = connect({ host, port, noDelay: true })
    .on('error', (error) => onLost(unreachable(host, error.message)))
    .on('close', () => onLost(unreachable(host, 'the server closed it')));
  return { stream: socket, destroy: () => socket.destroy(), release: () => socket.unref() };
}

function proxied(
  [program = '', ...args]: string[],
  { host, alias }: SshSettings,
  onLost: (error: StoreError) => void,
): Transport {
  const child = spawn(program, args);
  let said = '';
  child.stderr.on('data', (chunk) => {
    said = (said + chunk).slice(-2000);
  });
  child.on('error', (error) =>
    onLost(
      new StoreError(
        'lasting',
        `${program}, the way to ${host}, could not be started (${codeOf(error)})`,
        'Install it.',
      ),
    ),
  );
  // Its output is not ended for ssh2, so that the loss is reported from here, with the program's own words.
  child.on('close', () => {
    const lastWords = said
      .trim()
      .split(/\r?\n/)
      .filter((line) => !/^(?:kex_|Connection closed by UNKNOWN)/.test(line))
      .slice(-2)
      .join('; ');
    const cause = `its jump host or proxy command ended${lastWords && `: ${lastWords}`}`;
    const isLasting = /denied|verification failed|prohibited|not found/i.test(said);
    onLost(
      isLasting
        ? new StoreError('lasting', `${host} was not reached, as ${cause}`, `Try it with: sftp ${alias}`)
        : unreachable(host, cause),
    );
  });
  const [input, output] = [new PassThrough(), new PassThrough()];
  input.pipe(child.stdin).on('error', () => {});
  child.stdout.pipe(output, { end: false });
  const stream = Duplex.from({ writable: input, readable: output }).on('error', () => {});
  const destroy = (): void => {
    child.kill();
    for (const part of [stream, child.stdin, child.stdout, child.stderr]) part.destroy();
  };
  return { stream, destroy, release: destroy };
}

export function openTransport(settings: SshSettings, onLost: (error: StoreError) => void): Transport {
  return settings.proxy ? proxied(settings.proxy, settings, onLost) : direct(settings, onLost);
}

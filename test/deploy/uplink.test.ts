import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Uplink } from '../../src/deploy/uplink.ts';

test('more is sent at once while uploads succeed, and less after one fails', async () => {
  const uplink = new Uplink();
  const running = [];
  for (let n = 0; n < 20; n++)
    uplink.carry(100_000, () => new Promise((resolve, reject) => running.push({ resolve, reject }))).catch(() => {});
  const after = async (outcome) => {
    for (const upload of outcome ? running.splice(0) : []) upload[outcome]();
    await setImmediate();
    return running.length;
  };
  expect([await after(), await after('resolve'), await after('reject')]).toEqual([2, 4, 1]);
});

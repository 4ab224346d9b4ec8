import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, beforeAll } from 'vitest';
import { scratch, until } from './cli.js';

export const PASSWORD = 'hunter2-secret';

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** A real server on loopback for the tests of one file. Its address is filled in before they start. */
export function startRedis() {
  const [address, cwd] = [{}, scratch()];
  let server;
  beforeAll(async () => {
    const port = await freePort();
    Object.assign(address, { port, url: `redis://:${PASSWORD}@127.0.0.1:${port}` });
    server = spawn(
      'redis-server',
      ['--bind', '127.0.0.1', '--port', port, '--requirepass', PASSWORD, '--save', ''],
      { cwd },
    );
    address.process = server;
    let log = '';
    server.stdout.on('data', (data) => (log += data));
    await until(() => log.includes('Ready to accept'));
  });
  afterAll(() => void server?.kill('SIGKILL'));
  return address;
}

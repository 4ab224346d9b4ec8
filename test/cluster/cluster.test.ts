import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createQueueExecutor, startQueueWorker } from '../../dist/bullmq/index.js';
import { sweep } from '../../dist/index.js';
import { commandLine, scratch, until } from '../support/cli.js';
import { freePort, PASSWORD, startRedis } from '../support/redis.js';

const server = startRedis();
const folder = scratch();
const cli = commandLine(folder);
const processes = [];
let url, port, redis;

function start(line) {
  const started = cli.start(line);
  processes.push(started.child);
  return started;
}

const shapesIn = (name) =>
  existsSync(join(folder, name))
    ? readdirSync(join(folder, name)).filter((file) => /^\d.*json$/.test(file))
    : [];

beforeAll(() => {
  ({ url, port } = server);
  redis = new Redis(url, { maxRetriesPerRequest: null }).on('error', () => {});
});

afterAll(() => {
  redis?.disconnect();
  processes.forEach((child) => child.kill('SIGKILL'));
});

test('a sweep survives a dead worker and a restarted coordinator, and equals a local one', async () => {
  const line = 'sweep -d 3 -n 19..24 --seed 7 --generations 6';
  const queue = new Queue('orthoframe', { connection: redis });
  const workers = [1, 1].map((count) => start(`worker --redis ${url} --workers ${count}`));
  const first = start(`${line} --out cluster --redis ${url}`);

  await until(async () => shapesIn('cluster').length > 0 && (await queue.getActiveCount()) === 2);
  workers[0].child.kill('SIGKILL');
  first.child.kill('SIGKILL');
  expect(shapesIn('cluster').length).toBeLessThan(6);
  for (const { data } of await queue.getJobs()) {
    expect(Object.keys(data).sort().join()).toBe(
      'constructions,dimension,field,kind,maxGenerations,seed,size,timeLimitMs',
    );
  }

  const second = await start(`${line} --out cluster --redis ${url}`).ended;
  workers[1].child.kill('SIGINT');
  const survivor = await workers[1].ended;
  expect([second.status, survivor.status]).toEqual([0, 0]);
  expect(JSON.stringify([second, survivor])).not.toContain(PASSWORD);

  cli.text(`${line} --out local`);
  const contents = (name) =>
    shapesIn(name).map((file) => readFileSync(join(folder, name, file), 'utf8'));
  expect(contents('cluster')).toHaveLength(6);
  expect(contents('cluster')).toEqual(contents('local'));
  await queue.close();
});

test('a worker refuses a job that is not plain data, and goes on', async () => {
  const queue = new Queue('strict', { connection: redis });
  const job = await queue.add('packing', {
    kind: 'job',
    energy: { type: 'module', options: { url: 'file:///energy.js' } },
  });
  const worker = start(`worker --redis ${url} --queue strict --workers 2`);
  await until(() => job.isFailed());
  expect(
    cli.json(`sweep -d 3 -n 5 --generations 1 --out strict --redis ${url} --queue strict`)
      .entries[0].coherence,
  ).toBeCloseTo(0.434258546, 8);
  worker.child.kill('SIGINT');
  expect((await worker.ended).stderr).toContain('no option "energy"');
  await queue.close();
});

test('a failed connection is a quick error without the password', async () => {
  const wrong = [
    `redis://:not-${PASSWORD}@127.0.0.1:${port}`,
    `redis://:${PASSWORD}@127.0.0.1:${await freePort()}`,
    `redis://:${PASSWORD}/x@127.0.0.1`,
  ];
  for (const address of wrong) {
    for (const line of ['worker', 'sweep -d 3 -n 5 --out failed']) {
      const { status, stdout, stderr } = cli.attempt(`${line} --redis ${address}`);
      expect([1, 2]).toContain(status);
      expect(stderr).toContain('Redis');
      expect(stdout + stderr).not.toContain(PASSWORD);
    }
  }
});

test('a result stays in Redis until it is saved, and is in no event', async () => {
  const options = { url, queue: 'kept' };
  const [worker, executor] = [await startQueueWorker(options), await createQueueExecutor(options)];
  const run = (onEntry) =>
    sweep({ dimensions: [3], sizes: [5], seed: 1, maxGenerations: 1, executor, onEntry });
  await expect(run(() => Promise.reject(new Error('disk full')))).rejects.toThrow('disk full');
  await worker.close();
  expect((await run(undefined)).entries[0].coherence).toBeCloseTo(0.434258546, 8);
  await executor.close();
  expect(await redis.keys('bull:kept:result:*')).toEqual([]);
  expect(JSON.stringify(await redis.xrange('bull:kept:events', '-', '+'))).toMatch(
    /^(?!.*vectors).*completed/,
  );
});

test('closing settles, and ends the tasks that wait, while the server is away', async () => {
  const sockets = [];
  const relay = createServer((socket) => {
    const onward = connect(port, '127.0.0.1');
    sockets.push(...[socket, onward].map((end) => end.on('error', () => {})));
    socket.pipe(onward).pipe(socket);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  const options = { url: url.replace(port, relay.address().port), queue: 'away' };
  const [worker, executor] = [await startQueueWorker(options), await createQueueExecutor(options)];
  await sleep(200);
  relay.close();
  sockets.forEach((socket) => socket.destroy());
  await sleep(50);
  const outcome = sweep({ dimensions: [3], sizes: [5], executor }).catch((error) => error.message);
  await sleep(500);
  await Promise.all([worker.close(), executor.close()]);
  expect(await outcome).toContain('Redis');
}, 20_000);

test('a one-thread worker keeps its lock through a long step', async () => {
  const worker = start(`worker --redis ${url} --queue long --workers 1`);
  const coordinator = start(
    `sweep -d 2 -n 500000 --generations 1 --no-constructions --out long --redis ${url} --queue long`,
  );
  await until(async () => (await redis.keys('bull:long:*:lock')).length > 0);
  const [lock] = await redis.keys('bull:long:*:lock');
  const token = await redis.get(lock);
  await sleep(11_000);
  expect(await redis.get(lock)).toBe(token);
  for (const { child } of [worker, coordinator]) child.kill('SIGKILL');
});

test.each(['SIGSTOP', 'SIGKILL'])(
  'after a %s to Redis, a sweep says so and a worker still ends',
  async (signal) => {
    const worker = start(`worker --redis ${url} --queue idle-${signal} --workers 1`);
    const coordinator = start(
      `sweep -d 3 -n 5 --out frozen --redis ${url} --queue unserved-${signal}`,
    );
    await until(
      async () =>
        (await redis.exists(
          `bull:idle-${signal}:stalled-check`,
          `bull:unserved-${signal}:wait`,
        )) === 2,
    );
    await sleep(1000);
    server.process.kill(signal);
    await until(() => coordinator.output.stderr.includes('does not answer'));
    for (const { child } of [worker, coordinator]) child.kill('SIGTERM');
    expect([(await worker.ended).status, (await coordinator.ended).status]).toEqual([0, 0]);
    server.process.kill('SIGCONT');
  },
);

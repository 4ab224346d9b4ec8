import { unescape as querystringUnescape } from 'node:querystring';
import { Redis } from 'ioredis';
import { checkCallback } from '../core/checks.js';
import { invalid, messageOf, OrthoframeError } from '../core/errors.js';
import { orNothing } from '../core/or-nothing.js';

/** Where the queue is. */
export interface QueueOptions {
  /** `redis://` or `rediss://`, with a password if one is needed. It appears in no message. */
  url: string;
  /** Default `'orthoframe'`. */
  queue?: string;
  /** Called when the server stops answering, or a job fails on this worker. The work goes on. */
  onError?: (error: Error) => void;
}

export interface Connection {
  redis: Redis;
  queue: string;
  /** The error, with the server named and the password taken out. */
  failure(error: unknown): OrthoframeError;
  /** Waits for a client of BullMQ to start, and gives up on it if the server is lost meanwhile. */
  ready(client: { waitUntilReady(): Promise<unknown>; close(): Promise<unknown> }): Promise<void>;
  /** Gives what is closing a moment, and then cuts every connection, whatever state the server is in. */
  close(closing: Promise<unknown>[]): Promise<void>;
}

const PING_MS = 2000;
const SILENCE_MS = 5000;
const CLOSE_MS = 1000;

/** Where a job's result waits. A return value would be copied, frame and all, into the events stream. */
export function resultKey(queue: string, jobId: string | undefined): string {
  return `bull:${queue}:result:${jobId}`;
}

/** How long a result waits for a coordinator that has gone away. */
export const KEEP_SECONDS = 30 * 24 * 3600;

/** Reports once each time that the server falls silent. Returns the function that ends the watch. */
function watch(redis: Redis, report: () => void): () => void {
  let askedAt: number | undefined;
  let reported = false;
  const timer = setInterval(() => {
    if (askedAt === undefined) {
      askedAt = Date.now();
      const answered = (): void => void ([askedAt, reported] = [undefined, false]);
      redis.ping().then(answered, answered);
    } else if (!reported && Date.now() - askedAt > PING_MS * 1.5) {
      reported = true;
      report();
    }
  }, PING_MS / 2).unref();
  return () => clearInterval(timer);
}

function queueName({ queue = 'orthoframe' }: QueueOptions): string {
  if (typeof queue !== 'string' || !/^[\w.-]+$/.test(queue)) {
    throw invalid('queue', 'a name of letters, digits, ".", "_" and "-"', queue);
  }
  return queue;
}

function parseUrl(url: unknown): URL {
  const parsed = typeof url === 'string' && URL.canParse(url) ? new URL(url) : undefined;
  // An unescaped "/" or "#" in a password would move part of it into the host, which is shown.
  if (
    parsed &&
    /^rediss?:$/.test(parsed.protocol) &&
    parsed.hostname &&
    !`${parsed.pathname}${parsed.search}${parsed.hash}`.includes('@') &&
    !/%(?![\da-f]{2})/i.test(parsed.href)
  ) {
    return parsed;
  }
  const message =
    'The Redis URL must look like redis://:password@host:6379, with any special character in the password percent-encoded.';
  throw new OrthoframeError('INVALID_ARGUMENT', message);
}

/**
 * Fails at once if the server cannot be reached. Once it has been, a lost connection is retried.
 */
export async function connect(options: QueueOptions): Promise<Connection> {
  const queue = queueName(options);
  checkCallback('onError', options.onError);
  const { host, password, searchParams } = parseUrl(options.url);
  const secrets = [
    options.url,
    password,
    querystringUnescape(password),
    searchParams.get('password') ?? '',
  ].filter(Boolean);
  // No `cause` is attached: the client's errors carry the arguments of AUTH.
  const failure = (error: unknown): OrthoframeError => {
    const reason = secrets.reduce(
      (message, secret) => message.replaceAll(secret, '***'),
      messageOf(error),
    );
    return new OrthoframeError('WORKER_FAILED', `Redis at ${host}: ${reason}`);
  };

  let connected = false;
  let firstError: unknown;
  let redis: Redis | undefined;
  try {
    redis = new Redis(options.url, {
      lazyConnect: true,
      connectTimeout: SILENCE_MS,
      disconnectTimeout: 100,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => (connected ? Math.min(200 * attempt, 3000) : null),
    });
    redis.on('error', (error) => (firstError ??= error));
    if (
      !(await orNothing(
        redis.connect().then(() => true),
        SILENCE_MS,
      ))
    ) {
      throw new Error('it does not answer.');
    }
    connected = true;
    // BullMQ makes copies of the client for its blocking calls.
    const clients = [redis];
    const duplicate = redis.duplicate.bind(redis) as (...args: unknown[]) => Redis;
    redis.duplicate = (...args: unknown[]) => clients[clients.push(duplicate(...args)) - 1];
    const endWatch = watch(redis, () =>
      options.onError?.(failure('it does not answer. Waiting for it to come back.')),
    );
    const close = async (closing: Promise<unknown>[]): Promise<void> => {
      endWatch();
      connected = false;
      await orNothing(Promise.allSettled(closing), CLOSE_MS);
      for (const client of clients) if (client.status !== 'end') client.disconnect();
    };
    const ready: Connection['ready'] = async (client) => {
      if (
        await orNothing(
          client.waitUntilReady().then(
            () => true,
            () => false,
          ),
          SILENCE_MS,
        )
      ) {
        return;
      }
      await close([client.close()]);
      throw failure('it does not answer.');
    };
    return { redis, queue, failure, ready, close };
  } catch (error) {
    if (redis?.status !== 'end') redis?.disconnect();
    throw failure(firstError ?? error);
  }
}

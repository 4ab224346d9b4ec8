import { unescape as querystringUnescape } from 'node:querystring';
import { Redis } from 'ioredis';
import { invalid, messageOf, OrthoframeError } from '../core/errors.js';

/** Where the queue is. */
export interface QueueOptions {
  /** `redis://` or `rediss://`, with a password if one is needed. It appears in no message. */
  url: string;
  /** Default `'orthoframe'`. */
  queue?: string;
}

export interface Connection {
  redis: Redis;
  queue: string;
  /** The error, with the server named and the password taken out. */
  failure(error: unknown): OrthoframeError;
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
      connectTimeout: 5000,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => (connected ? Math.min(200 * attempt, 3000) : null),
    });
    redis.on('error', (error) => (firstError ??= error));
    await redis.connect();
    connected = true;
    return { redis, queue, failure };
  } catch (error) {
    if (redis?.status !== 'end') redis?.disconnect();
    throw failure(firstError ?? error);
  }
}

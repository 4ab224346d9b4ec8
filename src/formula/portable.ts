// A recording as text, on its way to a worker. It is never saved, so it carries no version.

import { packDoubles, unpackDoubles } from '../core/packed.js';
import { mapInSteps, type Steps } from '../core/steps.js';
import { type Call, constantCall, methodCall } from './call.js';
import type { Table } from './operations/sources.js';

type SentCall = [method: Call['method'], operands: number[], rest: unknown[]];

/** Nothing if a call holds a user's function. */
export function* writeCalls(calls: Call[]): Steps<string | undefined> {
  if (calls.some(({ method }) => method === 'map')) return undefined;
  const places = new Map(calls.map((call, index) => [call, index]));
  const sent = yield* mapInSteps(calls, function* ({ method, operands, rest }): Steps<SentCall> {
    if (method !== 'constant') return [method, operands.map((one) => places.get(one)!), [...rest]];
    const { columns, data } = rest[0] as Table;
    return [method, [], [columns, yield* packDoubles(data)]];
  });
  return JSON.stringify(sent);
}

/** Makes the calls again, on this frame, and returns the last. */
export function* repeatCalls(text: string, frame: Call): Steps<Call> {
  const calls: Call[] = [];
  for (const [method, operands, rest] of JSON.parse(text) as SentCall[]) {
    if (method === 'F') calls.push(frame);
    else if (method === 'constant') {
      const [columns, packed] = rest as [number, string];
      calls.push(constantCall({ columns, data: yield* unpackDoubles(packed) }));
    } else {
      const known = operands.map((index) => calls[index]);
      calls.push(methodCall(method, known, rest));
    }
  }
  return calls[calls.length - 1];
}

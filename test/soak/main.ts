// npm run soak -- [--first N] [--trials N | --minutes M] [--verbose]
// A trial's number decides all of it, so `--first N --trials 1` runs a failed one again.
import { parseArgs } from 'node:util';
import { createRandom } from 'orthoframe';
import { describe } from './problems.js';
import { executor, SEARCHES } from './searches.js';

const { values } = parseArgs({
  options: {
    first: { type: 'string', default: '0' },
    trials: { type: 'string' },
    minutes: { type: 'string' },
    verbose: { type: 'boolean' },
  },
});
const first = Number(values.first);
const end = first + Number(values.trials ?? (values.minutes ? Infinity : 120));
const until = performance.now() + 60_000 * Number(values.minutes ?? Infinity);
const searches = Object.entries(SEARCHES);

let [trial, failures] = [first, 0];
for (; trial < end && performance.now() < until; trial++) {
  const [name, run] = searches[trial % searches.length];
  let label;
  const note = (problem) => {
    label = `trial ${trial}, ${name}, ${describe(problem)}`;
    if (values.verbose) console.log(`${(performance.now() / 1000).toFixed(1)} s: ${label}`);
    return problem;
  };
  try {
    await run(createRandom(trial), note);
  } catch (error) {
    failures++;
    console.log(`${label}: ${values.verbose ? error.stack : error.message.split('\n')[0]}`);
  }
}
await executor.close();
console.log(`${trial - first} trials, ${failures} failed`);
process.exitCode = failures > 0 || trial === first ? 1 : 0;

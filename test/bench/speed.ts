// The kernel and the genetic algorithm beside other implementations.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as o from '../../dist/index.js';
import { withPairs } from '../../dist/kernel/dense-pairs.js';
import { runSteps } from '../../dist/core/steps.js';
import { BIND_TO } from '../../src/core/hidden.js';
import { plainRiesz } from './baselines/plain-loop.js';
import {
  baseline,
  figure,
  here,
  median,
  microseconds,
  printHeader,
  printRow,
  python,
  range,
  timed,
} from './support.js';

/** The contenders take turns, so that a slow spell of the machine falls on all of them. */
const [TURNS, TURN_SECONDS] = [12, 0.15];

/** One evaluation as an optimiser makes it, with the frame already in the kernel's memory. */
function evaluationTime(energy, frame) {
  return runSteps(
    withPairs(frame, function* (pairs, x) {
      const objective = yield* energy[BIND_TO](pairs);
      const gradient = pairs.workspace.allocate(pairs.length);
      return microseconds(() => runSteps(objective.evaluate(x, gradient)), TURN_SECONDS);
    }),
  );
}

function power(base, exponent) {
  let result = base;
  for (let k = 1; k < exponent; k++) result *= base;
  return result;
}

export function kernel() {
  const folder = mkdtempSync(join(tmpdir(), 'orthoframe-'));
  const native = join(folder, 'riesz');
  execFileSync('gcc', [
    '-O3',
    '-march=native',
    '-ffast-math',
    here('baselines/riesz.c'),
    '-o',
    native,
    '-lm',
  ]);
  // One pair energy for all shapes, as a program would have: the engine inlines a lone function.
  let d;
  const pair = new o.PairEnergy({
    weight: (x) => power(0.25 / (1 - x * x), d),
    derivative: (x) => 8 * d * x * power(0.25 / (1 - x * x), d + 1),
  });
  printHeader('d×n', 'ours, µs', 'plain JS', 'NumPy', 'C', '`PairEnergy`', '`gradient(frame)`');
  for (const [dimension, size] of [
    [4, 40],
    [6, 36],
    [2, 100],
    [8, 64],
    [16, 256],
  ]) {
    d = dimension;
    const frame = o.Frame.random({ dimension, size, seed: 1 });
    const [energy, x] = [new o.RieszEnergy(), frame.toInterleaved()];
    const gradient = x.slice();
    const numpy = () => python('riesz', frame, TURN_SECONDS);
    const c = () => baseline(native, [dimension, size, TURN_SECONDS], frame);
    const plain = {
      energy: plainRiesz(x, d, size, gradient),
      gradientNorm: Math.hypot(...gradient),
    };
    const paired = {
      energy: pair.evaluate(frame),
      gradientNorm: Math.hypot(...pair.gradient(frame)),
    };
    for (const other of [plain, paired, numpy(), c()]) {
      assert(Math.abs(other.energy / energy.evaluate(frame) - 1) < 1e-9);
      assert(Math.abs(other.gradientNorm / Math.hypot(...energy.gradient(frame)) - 1) < 1e-9);
    }
    const turns = range(1, TURNS).map(() => [
      evaluationTime(energy, frame),
      microseconds(() => plainRiesz(x, dimension, size, gradient), TURN_SECONDS),
      numpy().microseconds,
      c().microseconds,
      evaluationTime(pair, frame),
      microseconds(() => energy.gradient(frame), TURN_SECONDS),
    ]);
    const [ours, ...times] = turns[0].map((_, k) => Math.min(...turns.map((turn) => turn[k])));
    printRow(
      `${d}×${size}`,
      ours,
      ...times.map((time) => `${figure(time)} (${(time / ours).toFixed(2)}×)`),
    );
  }
  rmSync(folder, { recursive: true });
}

export async function generation() {
  const [GENERATIONS, DIVERSITY_RATIO] = [5, 0.1];
  printHeader('d×n', 'ours, ms', 'SLSQP, ms', 'ratio', 'our energy', 'its energy');
  let product = 1;
  // Lets the JIT compiler finish, as Python's imports have before its clock starts.
  for (const seed of range(1, 50)) new o.GeneticAlgorithm({ dimension: 3, size: 11, seed }).run();
  for (const [dimension, size] of [
    [4, 16],
    [4, 40],
    [6, 36],
    [2, 100],
  ]) {
    const runs = [];
    for (const seed of range(1, 20)) {
      runs.push(
        await timed(() =>
          new o.GeneticAlgorithm({ dimension, size, seed, maxGenerations: GENERATIONS }).run(),
        ),
      );
    }
    const ours = median(runs.map(({ ms }) => ms)) / GENERATIONS;
    const theirs = python(
      'slsqp',
      o.Frame.random({ dimension, size }),
      GENERATIONS,
      DIVERSITY_RATIO,
    );
    const ratio = theirs.microseconds / 1000 / ours;
    product *= ratio;
    printRow(
      `${dimension}×${size}`,
      ours,
      theirs.microseconds / 1000,
      ratio,
      ...[median(runs.map(({ value }) => value.energy)), theirs.energy].map((e) =>
        e.toPrecision(7),
      ),
    );
  }
  console.log(`\nGeometric mean: ${figure(product ** 0.25)}×`);
}

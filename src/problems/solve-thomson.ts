import { resolveDomain } from '../constraints/domain.js';
import { asQubits } from '../constructions/qubits.js';
import { checkOptions } from '../core/checks.js';
import { checkFits } from '../core/fit.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { done } from '../core/steps.js';
import { RieszEnergy } from '../energy/built-in.js';
import type { Outcome, ScoredFrame } from '../energy/score.js';
import type { Progress, SearchResult } from '../evolution/options.js';
import { blochCoordinates } from '../metrics/states.js';
import { planThomson } from '../plan/thomson.js';
import { type LongSearchOptions, type Problem, SEARCH_KEYS } from './problem.js';
import type { Provenance } from './provenance.js';
import { runSearch } from './runner.js';

/** Options of {@link solveThomson}. */
export interface ThomsonOptions extends LongSearchOptions {
  /** The number of charges. */
  size: number;
  /** An arrangement to improve on: qubit states, or real points in dimension 3. */
  initialFrame?: Frame;
  /** Called at each improvement and after each generation. Return `true` to stop. */
  onProgress?: (progress: Progress & { elapsedMs: number }) => unknown;
}

/** The outcome of {@link solveThomson}. `frame` holds the points as qubit states. */
export interface ThomsonResult extends SearchResult, Provenance {
  /** Points on the unit sphere. */
  points: [number, number, number][];
}

/**
 * Places `size` unit charges on the sphere with the least Coulomb energy Σ 1/r that it can find.
 *
 * @example
 * ```ts
 * import { solveThomson } from 'orthoframe';
 *
 * const { energy, points } = await solveThomson({ size: 12, maxGenerations: 1 });
 * console.log(energy.toFixed(6), points.length); // 49.165253 12
 * ```
 */
export async function solveThomson(options: ThomsonOptions): Promise<ThomsonResult> {
  checkOptions('solveThomson', options, ['size', 'initialFrame', ...SEARCH_KEYS]);
  const domain = resolveDomain({ dimension: 2, size: options.size });
  const initialFrame =
    options.initialFrame && asQubits(checkFrame(options.initialFrame, 'initialFrame'));
  if (initialFrame !== undefined) checkFits('initialFrame', initialFrame, domain);
  const problem: Problem<Outcome, ThomsonResult> = {
    name: 'thomson',
    domain,
    energy: new RieszEnergy({ s: 1 }),
    planner: planThomson,
    initialFrame: done(initialFrame),
    judge: () =>
      done({
        view: (scored) => done(asOutcome(scored)),
        result: ({ best, provenance, record }) =>
          done({
            points: blochCoordinates(best.frame),
            ...provenance,
            ...asOutcome(best),
            ...record,
          }),
      }),
  };
  return runSearch(problem, options);
}

function asOutcome({ frame, energy }: ScoredFrame): Outcome {
  return { frame, energy, objective: energy };
}

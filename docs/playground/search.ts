import {
  findPacking,
  Frame,
  GeneticAlgorithm,
  LbfgsOptimizer,
  PFrameEnergy,
  RieszEnergy,
} from 'orthoframe';

export interface Problem {
  dimension: number;
  size: number;
  energy: string;
  exponent?: number;
  seed: number;
}

/** Steps of the first descent that are shown one by one. At full speed it is over before a repaint. */
const SHOWN_STEPS = 60;

/** Runs a search that yields to the page, shows each better frame, and returns why it ended. */
export async function search(
  problem: Problem,
  signal: AbortSignal,
  show: (frame: Frame) => void,
): Promise<string> {
  const { dimension, size, seed, exponent } = problem;
  const energy =
    problem.energy === 'p-frame'
      ? new PFrameEnergy({ p: exponent ?? dimension })
      : new RieszEnergy({ s: exponent });
  const stepper = new LbfgsOptimizer({ maxIterations: 1 });
  let frame = Frame.random({ dimension, size, seed });
  for (let step = 0; step < SHOWN_STEPS && !signal.aborted; step++) {
    show(frame);
    await new Promise((resolve) => setTimeout(resolve, 25));
    frame = stepper.minimize(frame, energy).frame;
  }

  const follow = (progress: { frame: Frame }): void => show(progress.frame);
  const result = await (problem.energy === 'coherence'
    ? findPacking({
        dimension,
        size,
        seed,
        signal,
        initialFrame: frame,
        timeLimitMs: 30_000,
        onProgress: follow,
      })
    : new GeneticAlgorithm({
        dimension,
        size,
        seed,
        energy,
        initialFrames: [frame],
        onImprovement: follow,
      }).runAsync({ signal }));
  follow(result);
  return result.stopReason;
}

import { pow } from '../core/elementary.js';
import type { Steps } from '../core/steps.js';
import { type Address, NOWHERE } from './kernel.js';
import { type Pairs, type PowerLaw, type PowerSum, scaleOf, weightExponent } from './pairs.js';
import { WEIGHTS } from './weights.js';

/** Terms below 10⁻²⁴ of the largest are dropped, and the gradient skips their pairs. */
const NEGLIGIBLE = 1e-24;

let lastCut = { exponent: NaN, cut: 0 };

/** The base below which a term is negligible. The last is kept, since a power takes as long as measuring 30 pairs. */
function cutOf(exponent: number): number {
  if (exponent !== lastCut.exponent) {
    lastCut = { exponent, cut: Math.max(1e-200, pow(NEGLIGIBLE, 1 / exponent)) };
  }
  return lastCut.cut;
}

/** All that lies between `begin` and `finish` for a sum of powers. */
export function sumPowers(pairs: Pairs, law: PowerLaw, gradient?: Address): Steps<PowerSum> {
  return pairs.quickPowers?.(law, gradient) ?? sumByTiles(pairs, law, gradient);
}

function* sumByTiles(pairs: Pairs, law: PowerLaw, gradient?: Address): Steps<PowerSum> {
  const { kernel } = pairs.workspace;
  const loops = pairs.workspace.load(WEIGHTS);
  const { exponent, pole, factors } = law;
  const cut = cutOf(exponent);
  let largest = -1;
  let scale = 1;
  let sum = 0;
  for (let tile = 0; tile < pairs.tiles; tile++) {
    const slots = yield* pairs.measure(tile);
    const { closeness, weights } = pairs;
    const tileLargest = kernel.maximum(closeness, slots);
    if (tileLargest > largest) {
      const previous = scale;
      scale = scaleOf(law, (largest = tileLargest));
      if (sum > 0) {
        sum *= pow(scale / previous, exponent);
        const shrink = pow(scale / previous, weightExponent(law));
        if (gradient !== undefined) pairs.rescale(gradient, shrink);
      }
    }
    const counts = pairs.multiplicities?.(tile);
    if (pole) {
      const table = counts ?? factors?.[tile] ?? NOWHERE;
      sum += loops.rieszWeights(closeness, weights, slots, scale, exponent, cut, table);
    } else if (counts === undefined) {
      sum += loops.powerWeights(closeness, weights, slots, scale, exponent, cut);
    } else {
      loops.powerWeights(closeness, weights, slots, scale, exponent, cut);
      kernel.multiply(weights, weights, counts, slots);
      sum += scale * kernel.dot(closeness, weights, slots);
    }
    if (gradient !== undefined) yield* pairs.accumulate(tile, gradient);
  }
  return { sum, scale };
}

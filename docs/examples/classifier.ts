// A data re-uploading classifier on one qutrit, with eight classes in three dimensions.
// Run it with: npx tsx docs/examples/classifier.ts
import {
  type Complex,
  createRandom,
  fidelityLoss,
  Frame,
  nearestClass,
  type Random,
  referenceStates,
} from 'orthoframe';

const [DIMENSION, CLASSES, LAYERS, EPOCHS, TRIALS] = [3, 8, 3, 25, 5];

type State = Complex[];
interface Sample {
  /** 1, x and y: each gate's angle is a trained combination of these. */
  features: number[];
  label: number;
}
/** exp(−iθG), where G is the Pauli X or Y on the levels `low` and `low + 1`. */
interface Gate {
  low: number;
  axis: 'x' | 'y';
}

const GATES: Gate[] = Array.from({ length: LAYERS * 2 * (DIMENSION - 1) }, (_, k) => ({
  low: (k >> 1) % (DIMENSION - 1),
  axis: k % 2 ? 'y' : 'x',
}));

/** Points of a square that is cut into a 4×2 board, one class a tile. */
function generate(count: number, random: Random): Sample[] {
  return Array.from({ length: count }, () => {
    const [x, y] = [random.uniform(), random.uniform()];
    return {
      features: [1, 2 * x - 1, 2 * y - 1],
      label: Math.floor(4 * x) + 4 * Math.floor(2 * y),
    };
  });
}

function rotate(state: State, { low, axis }: Gate, angle: number): State {
  const [a, b, cos, sin] = [state[low], state[low + 1], Math.cos(angle), Math.sin(angle)];
  const mix = (own: Complex, other: Complex, sign: number): Complex =>
    axis === 'x'
      ? { re: cos * own.re + sin * other.im, im: cos * own.im - sin * other.re }
      : { re: cos * own.re + sign * sin * other.re, im: cos * own.im + sign * sin * other.im };
  return state.map((entry, level) =>
    level === low ? mix(a, b, -1) : level === low + 1 ? mix(b, a, 1) : entry,
  );
}

function anglesOf(weights: number[][], { features }: Sample): number[] {
  return weights.map((row) => row.reduce((angle, weight, k) => angle + weight * features[k], 0));
}

function prepare(angles: number[]): State {
  const ground = Array.from({ length: DIMENSION }, (_, level) => ({
    re: level === 0 ? 1 : 0,
    im: 0,
  }));
  return GATES.reduce((state, gate, k) => rotate(state, gate, angles[k]), ground);
}

/** One step of gradient descent. The state and the loss's gradient run back through the gates together. */
function learn(weights: number[][], sample: Sample, references: Frame, rate: number): void {
  const angles = anglesOf(weights, sample);
  let state = prepare(angles);
  let { gradient } = fidelityLoss(references, state, sample.label);
  for (let k = GATES.length - 1; k >= 0; k--) {
    const gate = GATES[k];
    // The derivative of a rotation is a further quarter turn, on its two levels.
    const turned = rotate(state, gate, Math.PI / 2);
    const slope = [gate.low, gate.low + 1].reduce(
      (sum, j) => sum + gradient[j].re * turned[j].re + gradient[j].im * turned[j].im,
      0,
    );
    sample.features.forEach((feature, j) => (weights[k][j] -= rate * slope * feature));
    state = rotate(state, gate, -angles[k]);
    gradient = rotate(gradient, gate, -angles[k]);
  }
}

function heldOutAccuracy(references: Frame, seed: number): number {
  const random = createRandom(seed);
  const [training, heldOut] = [generate(400, random), generate(1000, random)];
  const weights = GATES.map(() => [0, 1, 2].map(() => 0.5 * random.normal()));
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const sample of training) learn(weights, sample, references, 0.06 * (1 - epoch / EPOCHS));
  }
  const right = heldOut.filter(
    (sample) => nearestClass(references, prepare(anglesOf(weights, sample))) === sample.label,
  );
  return right.length / heldOut.length;
}

function report(name: string, referencesFor: (seed: number) => Frame): void {
  const accuracies = Array.from({ length: TRIALS }, (_, seed) =>
    heldOutAccuracy(referencesFor(seed), seed),
  );
  const mean = accuracies.reduce((sum, accuracy) => sum + accuracy) / TRIALS;
  console.log(
    `${name}: ${(100 * mean).toFixed(1)}% held-out accuracy, the mean of ${TRIALS} trainings`,
  );
}

report('referenceStates', () => referenceStates({ dimension: DIMENSION, classes: CLASSES }));
report('random states  ', (seed) => Frame.random({ dimension: DIMENSION, size: CLASSES, seed }));

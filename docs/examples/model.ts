// A data re-uploading classifier: every rotation's angle is a trained combination of the features.
import {
  canonicalTightFrame,
  type Complex,
  createRandom,
  fidelityLoss,
  Frame,
  nearestClasses,
  softmaxLoss,
} from 'orthoframe';
import { type Circuit, type Gate, measurementCircuit } from 'orthoframe/quantum';
import type { Sample } from './digits.js';
import { apply, countShots, run } from './simulator.js';

const [LAYERS, EPOCHS, BATCH, RATE] = [4, 6, 32, 0.01];

export interface Model {
  /** The weights mean nothing without these very states, so they are kept together. */
  states: Frame;
  /** A row for each rotation. */
  weights: number[][];
}

export interface Training {
  seed: number;
  /** Of `softmaxLoss`. With none, the loss is `fidelityLoss`. */
  temperature?: number;
  trainsStates?: boolean;
  /** Weights to go on from. */
  start?: number[][];
}

/** In each layer every qubit turns about y and then z. A chain of CNOTs comes between two layers. */
export function circuitOf({ states, weights }: Model, { features }: Sample): Circuit {
  const qubits = Math.log2(states.dimension);
  const gates: Gate[] = [];
  weights.forEach((row, k) => {
    if (k > 0 && k % (2 * qubits) === 0) {
      for (let target = 1; target < qubits; target++) {
        gates.push({ name: 'cx', control: target - 1, target });
      }
    }
    let angle = 0;
    for (let j = 0; j < row.length; j++) angle += row[j] * features[j];
    const [theta, phi] = k % 2 ? [0, angle] : [angle, 0];
    gates.push({ name: 'u3', qubit: (k >> 1) % qubits, theta, phi, lambda: 0 });
  });
  return { qubits, gates };
}

/** The loss's derivative for each angle. The output and its gradient run back through the gates together. */
function slopesOf({ gates }: Circuit, output: Complex[], gradient: Complex[]): number[] {
  const slopes: number[] = [];
  for (const gate of [...gates].reverse()) {
    if (gate.name === 'u3') slopes.push(slopeOf(1 << gate.qubit, slopes.length % 2 === 0));
    const undone = gate.name === 'cx' ? gate : { ...gate, theta: -gate.theta, phi: -gate.phi };
    apply(undone, output);
    apply(undone, gradient);
  }
  return slopes.reverse();

  function slopeOf(step: number, isAboutZ: boolean): number {
    let slope = 0;
    for (let k = 0; k < output.length; k++) {
      if (!(k & step)) continue;
      const [a, b, g, h] = [output[k - step], output[k], gradient[k - step], gradient[k]];
      slope += isAboutZ
        ? h.im * b.re - h.re * b.im
        : (h.re * a.re + h.im * a.im - g.re * b.re - g.im * b.im) / 2;
    }
    return slope;
  }
}

/** Adam on rows of numbers. `step` uses up what has been added to `slopes`. */
function adam(rows: number[][]): { slopes: Float64Array[]; step(rate: number): void } {
  const [slopes, means, squares] = [0, 1, 2].map(() =>
    rows.map((row) => new Float64Array(row.length)),
  );
  let steps = 0;
  const step = (rate: number): void => {
    const unbiased = (rate * Math.sqrt(1 - 0.99 ** ++steps)) / (1 - 0.9 ** steps);
    rows.forEach((row, i) => {
      slopes[i].forEach((slope, k) => {
        means[i][k] += 0.1 * (slope - means[i][k]);
        squares[i][k] += 0.01 * (slope * slope - squares[i][k]);
        row[k] -= (unbiased * means[i][k]) / (Math.sqrt(squares[i][k]) + 1e-8);
      });
      slopes[i].fill(0);
    });
  };
  return { slopes, step };
}

export function train(states: Frame, samples: Sample[], options: Training): Model {
  const { seed, temperature, trainsStates, start } = options;
  const random = createRandom(seed);
  const weights =
    start?.map((row) => [...row]) ??
    Array.from({ length: 2 * LAYERS * Math.log2(states.dimension) }, () =>
      Array.from(samples[0].features, (_, k) => (k === 0 ? 1 : 0.02) * random.normal()),
    );
  const model = { states, weights };
  const entries = [...states.toInterleaved()];
  const [ofWeights, ofStates] = [adam(weights), adam([entries])];

  const batches = Math.ceil((EPOCHS * samples.length) / BATCH);
  for (let batch = 0; batch < batches; batch++) {
    for (let count = 0; count < BATCH; count++) {
      const sample = samples[random.integer(samples.length)];
      const circuit = circuitOf(model, sample);
      const output = run(circuit);
      const loss = temperature
        ? softmaxLoss(model.states, output, sample.label, { temperature })
        : fidelityLoss(model.states, output, sample.label);
      slopesOf(circuit, output, loss.gradient).forEach((slope, i) => {
        const [row, { features }] = [ofWeights.slopes[i], sample];
        for (let k = 0; k < row.length; k++) row[k] += slope * features[k];
      });
      if (!trainsStates) continue;
      loss.statesGradient.flat().forEach(({ re, im }, k) => {
        ofStates.slopes[0][2 * k] += re;
        ofStates.slopes[0][2 * k + 1] += im;
      });
    }
    const rate = RATE * (1 - batch / batches);
    ofWeights.step(rate);
    if (!trainsStates) continue;
    ofStates.step(rate);
    // Kept near a tight frame, the states cannot merge, and their measurement scores by fidelity.
    const moved = Frame.fromInterleaved(states.dimension, entries);
    model.states = Frame.fromVectors(canonicalTightFrame(moved));
    model.states.toInterleaved().forEach((entry, k) => (entries[k] = entry));
  }
  return model;
}

const percentRight = (samples: Sample[], classes: ArrayLike<number>): number =>
  (100 * samples.filter(({ label }, k) => label === classes[k]).length) / samples.length;

/** By the nearest state, from exact fidelities. On a device that takes a circuit for each class. */
export function exactAccuracy(model: Model, samples: Sample[]): number {
  const outputs = samples.map((sample) => run(circuitOf(model, sample)));
  return percentRight(samples, nearestClasses(model.states, outputs));
}

/** By the commonest outcome of one circuit: the model's gates, and then the measurement's. */
export function shotAccuracy(model: Model, samples: Sample[], shots: number, seed: number): number {
  const { qubits, gates } = measurementCircuit(model.states);
  const random = createRandom(seed);
  const classes = samples.map((sample) => {
    const whole = { qubits, gates: [...circuitOf(model, sample).gates, ...gates] };
    const counts = countShots(whole, shots, random).slice(0, model.states.size);
    return counts.indexOf(Math.max(...counts));
  });
  return percentRight(samples, classes);
}

// Trains on the irises, saves the model, exports its circuits, and classifies from simulated shots.
// Run it with: npx tsx docs/examples/classifier.ts [FOLDER]
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createRandom, Frame, type FrameJson, type Random, referenceStates } from 'orthoframe';
import { inverseCircuit, preparationCircuit, toQasm } from 'orthoframe/quantum';
import { gatesOf, type Sample, SPECIES, split, train, type Weights } from './iris-model.js';

interface Simulator {
  importQASM(text: string): void;
  run(): void;
  /** Of reading 1 on each qubit. */
  probabilities(): number[];
}
const QuantumCircuit = createRequire(import.meta.url)('quantum-circuit') as new () => Simulator;

const [SEEDS, SHOTS] = [10, 200];
const folder = process.argv[2] ?? mkdtempSync(join(tmpdir(), 'iris-'));
mkdirSync(folder, { recursive: true });

/** After the inverse of a class's preparation, the share of zeros estimates the fidelity with it. */
function classify(states: Frame, weights: Weights, sample: Sample, random: Random): number {
  const zeros = SPECIES.map((_, label) => {
    const undo = inverseCircuit(preparationCircuit(states, label));
    const simulator = new QuantumCircuit();
    simulator.importQASM(
      toQasm({ qubits: 1, gates: [...gatesOf(weights, sample), ...undo.gates] }),
    );
    simulator.run();
    const [one] = simulator.probabilities();
    // The simulator's own shots cannot be seeded.
    return Array.from({ length: SHOTS }).filter(() => random.uniform() >= one).length;
  });
  return zeros.indexOf(Math.max(...zeros));
}

function accuracy(states: Frame, seed: number): number {
  const { training, heldOut } = split(seed);
  // The weights mean nothing without these very states, so they are saved together.
  writeFileSync(
    join(folder, 'model.json'),
    JSON.stringify({ states, weights: train(states, training, seed) }),
  );
  SPECIES.forEach((name, label) =>
    writeFileSync(
      join(folder, `${name}.qasm`),
      toQasm(preparationCircuit(states, label), { comment: name }),
    ),
  );

  const model = JSON.parse(readFileSync(join(folder, 'model.json'), 'utf8')) as {
    states: FrameJson;
    weights: Weights;
  };
  const [saved, random] = [Frame.fromJSON(model.states), createRandom(seed)];
  return (
    (100 *
      heldOut.filter((sample) => classify(saved, model.weights, sample, random) === sample.label)
        .length) /
    heldOut.length
  );
}

function report(name: string, statesFor: (seed: number) => Frame): void {
  const runs = Array.from({ length: SEEDS }, (_, seed) => accuracy(statesFor(seed), seed));
  const mean = runs.reduce((total, run) => total + run) / SEEDS;
  const deviation = Math.sqrt(
    runs.reduce((total, run) => total + (run - mean) ** 2, 0) / (SEEDS - 1),
  );
  console.log(
    `${name}: ${mean.toFixed(1)}% ± ${deviation.toFixed(1)} held-out accuracy, from ${Math.min(...runs)}% to ${Math.max(...runs)}%`,
  );
}

report('random states', (seed) => Frame.random({ dimension: 2, size: SPECIES.length, seed }));
report('referenceStates', () => referenceStates({ dimension: 2, classes: SPECIES.length }));
console.log(`The last model and its circuits are in ${folder}`);

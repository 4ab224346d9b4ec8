// Compares kinds of reference states, and losses, on ten digits. Each seed takes half a minute.
// Run it with: npx tsx docs/examples/compare-states.ts [SEEDS]
import { Frame, ProductStates, referenceStates } from 'orthoframe';
import { heldOut, training } from './digits.js';
import { exactAccuracy, shotAccuracy, train } from './model.js';

const [SEEDS, SHOTS] = [Number(process.argv[2] ?? 10), 1000];

const KINDS = {
  random: (qubits, seed) => Frame.random({ dimension: 2 ** qubits, size: 10, seed }),
  default: (qubits, seed) => referenceStates({ qubits, classes: 10, seed }),
  product(qubits, seed) {
    const constraint = new ProductStates({ dimensions: Array<number>(qubits).fill(2) });
    return referenceStates({ qubits, classes: 10, seed, constraint });
  },
  trained: (qubits, seed) => referenceStates({ qubits, classes: 10, seed }),
} satisfies Record<string, (qubits: number, seed: number) => Frame>;
type Kind = keyof typeof KINDS;

/** The mean and the standard deviation. */
function summary(runs: number[]): string {
  const mean = runs.reduce((total, run) => total + run) / runs.length;
  const squares = runs.reduce((total, run) => total + (run - mean) ** 2, 0);
  return `${mean.toFixed(1)} ± ${Math.sqrt(squares / Math.max(1, runs.length - 1)).toFixed(1)}`;
}

function report(kind: Kind, temperature?: number): void {
  const cells = [2, 3].flatMap((qubits) => {
    const models = Array.from({ length: SEEDS }, (_, seed) =>
      train(KINDS[kind](qubits, seed), training, {
        seed,
        temperature,
        trainsStates: kind === 'trained',
      }),
    );
    return [
      summary(models.map((model, seed) => shotAccuracy(model, heldOut, SHOTS, seed))),
      summary(models.map((model) => exactAccuracy(model, heldOut))),
    ];
  });
  const loss = temperature ? `softmax, ${temperature}` : 'fidelity';
  console.log(`| ${[loss, kind, ...cells].join(' | ')} |`);
}

console.log('| Loss, temperature | States | 2 qubits, shots | exact | 3 qubits, shots | exact |');
for (const temperature of [0.1, undefined]) {
  for (const kind of Object.keys(KINDS) as Kind[]) report(kind, temperature);
}
for (const temperature of [1, 0.3, 0.03]) report('default', temperature);

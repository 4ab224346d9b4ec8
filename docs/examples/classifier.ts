// Trains a classifier of ten digits on three qubits, saves it, and reads the held-out images from
// the shots of one circuit each.
// Run it with: npx tsx docs/examples/classifier.ts [FOLDER]
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Frame, type FrameJson, referenceStates } from 'orthoframe';
import { measurementCircuit, toQasm } from 'orthoframe/quantum';
import { heldOut, training } from './digits.js';
import { circuitOf, shotAccuracy, train } from './model.js';

const SHOTS = 1000;
const folder = process.argv[2] ?? mkdtempSync(join(tmpdir(), 'digits-'));
mkdirSync(folder, { recursive: true });

const start = referenceStates({ qubits: 3, classes: 10 });
const trained = train(start, training, { seed: 0, temperature: 0.1, trainsStates: true });
writeFileSync(join(folder, 'model.json'), JSON.stringify(trained));

// The rest needs only that file, and could run anywhere.
const saved = JSON.parse(readFileSync(join(folder, 'model.json'), 'utf8')) as {
  states: FrameJson;
  weights: number[][];
};
const model = { states: Frame.fromJSON(saved.states), weights: saved.weights };

// For a device: the model's gates for one image, and then the measurement's.
const { qubits, gates } = measurementCircuit(model.states);
const whole = { qubits, gates: [...circuitOf(model, heldOut[0]).gates, ...gates] };
const comment = `An image of a ${heldOut[0].label}`;
writeFileSync(join(folder, 'first-image.qasm'), toQasm(whole, { measure: true, comment }));

const accuracy = shotAccuracy(model, heldOut, SHOTS, 0);
console.log(
  `${accuracy.toFixed(0)}% of ${heldOut.length} held-out digits, from ${SHOTS} shots each`,
);
console.log(`The model and the circuit of one image are in ${folder}`);

// Adds the digit 9 to a model that was trained on the other nine.
// Run it with: npx tsx docs/examples/add-a-class.ts
import { referenceStates } from 'orthoframe';
import { heldOut, type Sample, training } from './digits.js';
import { exactAccuracy, train } from './model.js';

const known = (samples: Sample[]): Sample[] => samples.filter(({ label }) => label < 9);
const options = { seed: 0, temperature: 0.1 };

const nine = train(referenceStates({ qubits: 3, classes: 9 }), known(training), options);
console.log(`nine digits: ${exactAccuracy(nine, known(heldOut)).toFixed(0)}%`);

// The first nine states stay bit for bit, so the weights still aim at them, and training goes on.
const states = referenceStates({ qubits: 3, classes: 10, fixed: nine.states });
const ten = train(states, training, { ...options, start: nine.weights });
console.log(`ten digits: ${exactAccuracy(ten, heldOut).toFixed(0)}%`);

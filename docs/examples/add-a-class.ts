// Adds a third species to a model that was trained on two.
// Run it with: npx tsx docs/examples/add-a-class.ts
import { type Frame, nearestClasses, referenceStates } from 'orthoframe';
import { outputOf, type Sample, split, train, type Weights } from './iris-model.js';

const { training, heldOut } = split(0);
const known = (samples: Sample[]): Sample[] => samples.filter(({ label }) => label < 2);

function report(name: string, states: Frame, weights: Weights, samples: Sample[]): void {
  const classes = nearestClasses(
    states,
    samples.map((sample) => outputOf(weights, sample)),
  );
  console.log(
    `${name}: ${samples.filter(({ label }, k) => label === classes[k]).length} of ${samples.length} held-out flowers`,
  );
}

const two = referenceStates({ dimension: 2, classes: 2 });
const weights = train(two, known(training), 0);
report('two classes', two, weights, known(heldOut));

// The first two states stay bit for bit, so the weights still aim at them, and training goes on.
const three = referenceStates({ dimension: 2, classes: 3, fixed: two });
report('three classes', three, train(three, training, 0, weights), heldOut);

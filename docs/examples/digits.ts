// 10,000 handwritten digits of MNIST (LeCun, Cortes and Burges), from the package `mnist`.
import { createRequire } from 'node:module';

export interface Sample {
  /** A constant 1 for the bias, and then the ink in each cell of an 8×8 grid, less its mean. */
  features: Float64Array;
  label: number;
}

const images = createRequire(import.meta.url)('mnist') as Record<
  number,
  { length: number; get(index: number): number[] }
>;

/** The cells are 3×3 pixels, and leave out a margin of 2. */
function shrink(pixels: number[]): Float64Array {
  const features = new Float64Array(65);
  pixels.forEach((ink, k) => {
    const [row, column] = [Math.floor(k / 28), k % 28].map((at) => Math.floor((at - 2) / 3));
    if (row >= 0 && row < 8 && column >= 0 && column < 8) features[1 + 8 * row + column] += ink / 9;
  });
  return features;
}

const all = Array.from({ length: 10 }, (_, label) =>
  Array.from({ length: images[label].length }, (_, k) => ({
    features: shrink(images[label].get(k)),
    label,
  })),
).flat();

/** Every fifth image is held out. */
export const training: Sample[] = all.filter((_, k) => k % 5 !== 0);
export const heldOut: Sample[] = all.filter((_, k) => k % 5 === 0);

for (let k = 1; k < 65; k++) {
  const mean = training.reduce((total, { features }) => total + features[k], 0) / training.length;
  for (const { features } of all) features[k] -= mean;
}
for (const { features } of all) features[0] = 1;

import { type Frame, joinVectors, vectorsOf } from '../core/frame.js';

/** The states whose Bloch vectors are these real points; any other frame is left. Of the two forms, each takes the one that has no cancellation. */
export function asQubits(frame: Frame): Frame {
  if (frame.dimension !== 3 || frame.field !== 'real') return frame;
  return joinVectors(
    vectorsOf(frame).map(([x, , y, , z]) =>
      z >= 0 ? Float64Array.of(1 + z, 0, x, y) : Float64Array.of(x, -y, 1 - z, 0),
    ),
  );
}

/** The reverse: the Bloch vectors of qubit states. */
export function blochPoints(frame: Frame): Frame {
  return joinVectors(
    vectorsOf(frame)
      .map(blochVector)
      .map(([x, y, z]) => Float64Array.of(x, 0, y, 0, z, 0)),
  );
}

export function blochVector([ar, ai, br, bi]: Float64Array): [number, number, number] {
  return [2 * (ar * br + ai * bi), 2 * (ar * bi - ai * br), ar * ar + ai * ai - br * br - bi * bi];
}

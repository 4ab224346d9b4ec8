import { Matrix } from 'ml-matrix';
import { invalid } from '../core/errors.js';
import { checkFrame, Frame } from '../core/frame.js';
import { checkShape } from '../core/shape.js';

/** The real and imaginary parts of a frame, each n×d with one vector a row. */
export interface MatrixParts {
  re: Matrix;
  im: Matrix;
}

/** A frame as two real matrices of the ml-matrix package. */
export function toMatrices(frame: Frame): MatrixParts {
  const vectors = checkFrame(frame).toVectors();
  const part = (key: 're' | 'im'): Matrix =>
    new Matrix(vectors.map((vector) => vector.map((entry) => entry[key])));
  return { re: part('re'), im: part('im') };
}

/**
 * The frame whose vectors are the rows of `re` + i·`im`, normalised. Leave `im` out for a real one.
 */
export function fromMatrices(parts: { re: Matrix; im?: Matrix }): Frame {
  if (!Matrix.isMatrix(parts?.re)) throw invalid('re', 'an ml-matrix Matrix', parts?.re);
  const { re, im } = parts;
  checkShape(re.columns, re.rows);
  if (
    im !== undefined &&
    (!Matrix.isMatrix(im) || im.rows !== re.rows || im.columns !== re.columns)
  ) {
    throw invalid('im', `a ${re.rows}×${re.columns} Matrix like re`, im);
  }
  return Frame.fromVectors(
    re.to2DArray().map((row, i) => row.map((value, k) => [value, im?.get(i, k) ?? 0])),
  );
}

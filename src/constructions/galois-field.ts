import { type Complex, rootOfUnity } from '../core/complex.js';
import { invalid } from '../core/errors.js';

export interface PrimePower {
  prime: number;
  exponent: number;
}

export function factorize(value: number): PrimePower[] {
  const factors: PrimePower[] = [];
  for (let prime = 2; value > 1; prime++) {
    if (prime * prime > value) prime = value;
    let exponent = 0;
    for (; value % prime === 0; value /= prime) exponent++;
    if (exponent > 0) factors.push({ prime, exponent });
  }
  return factors;
}

export function isPrimePower(value: number): boolean {
  return factorize(value).length === 1;
}

export function isPrime(value: number): boolean {
  return factorize(value)[0].prime === value;
}

/** GF(q). An element is the integer whose base-p digits are its polynomial's coefficients. */
export class GaloisField {
  readonly prime: number;
  readonly degree: number;
  /** The powers of a primitive element. */
  readonly powers: Int32Array;
  private readonly logarithms: Int32Array;
  private readonly traces: number[] = [];

  constructor(readonly order: number) {
    if (!isPrimePower(order)) throw invalid('q', 'a prime power', order);
    [{ prime: this.prime, exponent: this.degree }] = factorize(order);
    this.powers = this.findPrimitivePowers();
    this.logarithms = new Int32Array(order);
    for (let k = 0; k < order - 1; k++) this.logarithms[this.powers[k]] = k;
  }

  /** a + multiple·b, for a multiple in the prime field. */
  add(a: number, b: number, multiple = 1): number {
    const { prime } = this;
    if (prime === 2) return multiple % 2 ? a ^ b : a;
    let total = 0;
    for (let place = 1; place < this.order; place *= prime) {
      total += ((Math.floor(a / place) + multiple * Math.floor(b / place)) % prime) * place;
    }
    return total;
  }

  multiply(a: number, b: number): number {
    return a && b && this.powers[(this.logarithms[a] + this.logarithms[b]) % (this.order - 1)];
  }

  /** a + a^q + a^(q²) + ..., which lies in the subfield of order q. */
  traceTo(q: number, a: number): number {
    let total = 0;
    for (let size = 1; a && size < this.order; size *= q) {
      total = this.add(total, this.powers[(this.logarithms[a] * size) % (this.order - 1)]);
    }
    return total;
  }

  trace(a: number): number {
    return (this.traces[a] ??= this.traceTo(this.prime, a));
  }

  /** The canonical additive character. */
  character(a: number): Complex {
    return rootOfUnity(this.trace(a) / this.prime);
  }

  nonZeroSquares(): number[] {
    return [...this.powers].filter((_, k) => k % 2 === 0);
  }

  /** Takes the first rule xᵐ = r(x) under which x generates every non-zero element. */
  private findPrimitivePowers(): Int32Array {
    let rule = 1;
    while (!this.generates(rule)) rule++;
    const powers = new Int32Array(this.order - 1);
    powers[0] = 1;
    for (let k = 1; k < powers.length; k++) powers[k] = this.timesX(powers[k - 1], rule);
    return powers;
  }

  private generates(rule: number): boolean {
    const units = this.order - 1;
    return (
      this.powerOfX(units, rule) === 1 &&
      factorize(units).every(({ prime }) => this.powerOfX(units / prime, rule) !== 1)
    );
  }

  private powerOfX(exponent: number, rule: number): number {
    if (exponent === 0) return 1;
    const root = this.powerOfX(exponent >> 1, rule);
    let square = 0;
    for (let place = this.order / this.prime; place >= 1; place /= this.prime) {
      square = this.add(this.timesX(square, rule), root, Math.floor(root / place) % this.prime);
    }
    return exponent % 2 ? this.timesX(square, rule) : square;
  }

  private timesX(element: number, rule: number): number {
    const top = this.order / this.prime;
    return this.add((element % top) * this.prime, rule, Math.floor(element / top));
  }
}

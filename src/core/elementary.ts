// The language lets each engine round Math.exp, its kin and `**` in its own way, and a search turns
// one other bit into another answer. These use only + − × ÷ and the square root, which IEEE 754
// fixes. Each is within a few units in the last place.

const bits: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
/** Filled as they are needed. Assembling one from its bits would stall the processor each time. */
const powersOfTwo: Float64Array = /* @__PURE__ */ new Float64Array(1201);

// The high parts end in enough zero bits that their products with whole numbers are exact.
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_LOW = 6.077100506506192e-11;

export function square(x: number): number {
  return x * x;
}

/** For whole k from −600 to 600. */
function twoTo(k: number): number {
  return (powersOfTwo[k + 600] ||= wholePower(k < 0 ? 0.5 : 2, Math.abs(k)));
}

/** x·2ᵏ, in two steps so that the result may be subnormal or infinite. */
function scaled(x: number, k: number): number {
  return x * twoTo(k >> 1) * twoTo(k - (k >> 1));
}

/** The k for which x/2ᵏ lies between √½ and √2, for positive finite x. */
function binaryOrder(x: number): number {
  if (x < 1e-300) return binaryOrder(x * twoTo(99)) - 99;
  bits.setFloat64(0, x);
  return (bits.getInt32(0) - 0x3fe6a09e) >> 20;
}

/** ln(1 + f) = 2·artanh(s), with s = f/(2 + f). Only a small correction to f is rounded. */
function logNearOne(f: number): number {
  const s = f / (2 + f);
  const z = s * s;
  const w = z * z;
  const odd = 2 / 3 + w * (2 / 7 + w * (2 / 11 + w * (2 / 15 + w * (2 / 19))));
  const even = 2 / 5 + w * (2 / 9 + w * (2 / 13 + w * (2 / 17 + w * (2 / 21))));
  return f - s * (f - z * odd - w * even);
}

/** Padé's fraction of degree 6, for |r| up to ln √2. */
function expNearZero(r: number): number {
  const z = r * r;
  const even = z * (5 / 44 + z * (1 / 792 + z / 665280));
  const odd = z * (1 / 33 + z / 7920);
  const below = even - (r + r * odd) / 2;
  return 1 + (r + (r * (odd - below)) / (1 + below));
}

export function exp(x: number): number {
  if (Math.abs(x) > 800) return x > 0 ? Infinity : 0;
  const k = Math.floor(x * Math.LOG2E + 0.5);
  return scaled(expNearZero(x - k * LN2_HIGH - k * LN2_LOW), k);
}

/** The logarithm of 0, infinity, a negative number or NaN. */
function improperLog(x: number): number {
  return x === 0 ? -Infinity : x > 0 ? x : NaN;
}

export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return improperLog(x);
  const k = binaryOrder(x);
  // Every evaluation of a power sum takes two logarithms, so the usual case scales in one step.
  const mantissa = Math.abs(k) <= 600 ? x * twoTo(-k) : scaled(x, -k);
  return k * LN2_HIGH + (logNearOne(mantissa - 1) + k * LN2_LOW);
}

/** Exact at powers of two. */
export function log2(x: number): number {
  if (!(x > 0 && x < Infinity)) return improperLog(x);
  const k = binaryOrder(x);
  return k + logNearOne(scaled(x, -k) - 1) * Math.LOG2E;
}

/** By repeated squaring, so exact wherever the result is a whole number below 2⁵³. */
export function wholePower(x: number, exponent: number): number {
  let result = 1;
  for (let rest = exponent; rest; rest >>= 1, x *= x) if (rest & 1) result *= x;
  return result;
}

/**
 * xʸ, with no more error than the rounding of x and y has caused already. It is exact at powers of
 * two. A negative x needs a whole y from 0 to 63, or else `signedPow`.
 */
export function pow(x: number, y: number): number {
  if (y === (y & 63)) return wholePower(x, y);
  if (x < 0) return NaN;
  if (!(x > 0 && x < Infinity)) return y > 0 ? x : y < 0 ? 1 / x : y;
  const k = binaryOrder(x);
  const rest = logNearOne(scaled(x, -k) - 1);
  const order = Math.round(y * (k + rest * Math.LOG2E));
  if (Math.abs(order) > 1100) return order > 0 ? Infinity : 0;
  return scaled(expNearZero((y * k - order) * Math.LN2 + y * rest), order);
}

export function signedPow(x: number, y: number): number {
  return x < 0 && Number.isInteger(y) ? (y % 2 ? -1 : 1) * pow(-x, y) : pow(x, y);
}

/** By Taylor's series: 1 − cos r if the `lowest` factorial is of 2, and 1 − sin(r)/r if it is of 3. */
function shortfall(r: number, lowest: number): number {
  let tail = 0;
  for (let n = lowest + 18; n > 1; n -= 2) tail = (1 - tail) * ((r * r) / (n * n - n));
  return tail;
}

/** For |r| up to π/2. */
export function acuteSin(r: number): number {
  return r - r * shortfall(r, 3);
}

/** sin(x + quarters·π/2). Beyond a million it is that of an angle within rounding of x. */
function turnedSin(x: number, quarters: number): number {
  if (Math.abs(x) > 1e6) x %= 2 * Math.PI;
  const k = Math.round(x / (Math.PI / 2));
  const r = x - k * HALF_PI_HIGH - k * HALF_PI_LOW;
  const value = (k + quarters) & 1 ? 1 - shortfall(r, 2) : acuteSin(r);
  return (k + quarters) & 2 ? -value : value;
}

export function sin(x: number): number {
  return turnedSin(x, 0);
}

export function cos(x: number): number {
  return turnedSin(x, 1);
}

/** Gregory's series, for |t| up to tan(π/8). */
function atanNearZero(t: number): number {
  let tail = 0;
  for (let n = 41; n > 1; n -= 2) tail = (1 / n - tail) * (t * t);
  return t - t * tail;
}

/** The angle of the point (x, y), for finite coordinates. As in `Math.atan2`, a zero has a sign. */
export function atan2(y: number, x: number): number {
  const [across, along] = [Math.abs(y), Math.abs(x)];
  const t = across === 0 ? 0 * along : across > along ? along / across : across / along;
  let angle = t > Math.SQRT2 - 1 ? Math.PI / 4 + atanNearZero((t - 1) / (t + 1)) : atanNearZero(t);
  if (across > along) angle = Math.PI / 2 - angle;
  if (x < 0 || 1 / x < 0) angle = Math.PI - angle;
  return y < 0 || 1 / y < 0 ? -angle : angle;
}

export function asin(x: number): number {
  return atan2(x, Math.sqrt((1 - x) * (1 + x)));
}

export function acos(x: number): number {
  return atan2(Math.sqrt((1 - x) * (1 + x)), x);
}

/** √(x² + y²), also where the squares would overflow or vanish. */
export function hypot(x: number, y: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  if (larger > 1e-150 && larger < 1e150) return Math.sqrt(x * x + y * y);
  if (larger === 0 || larger === Infinity) return larger;
  return larger * Math.sqrt(square(x / larger) + square(y / larger));
}

import { log } from '../core/elementary.js';

export interface Tick {
  value: number;
  label: string;
}

/** An axis: its ends, its ticks, and where between the ends a value lies. */
export interface Scale {
  ticks: Tick[];
  /** 0 at the low end and 1 at the high end. */
  share(value: number): number;
}

const MOST_TICKS = 6;

export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

function tenTo(power: number): number {
  return Number(`1e${power}`);
}

/** Exact at powers of ten, where an axis ends. */
function log10(value: number): number {
  const power = log(value) * Math.LOG10E;
  return tenTo(Math.round(power)) === value ? Math.round(power) : power;
}

function roundStep(span: number): number {
  const magnitude = tenTo(Math.floor(log10(span / MOST_TICKS)));
  return magnitude * ([1, 2, 5].find((factor) => span / (factor * magnitude) <= MOST_TICKS) ?? 10);
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, k) => (first + k) * step,
  );
}

export function linearScale([low, high]: [number, number], wholeNumbers = false): Scale {
  const size = Math.max(Math.abs(low), Math.abs(high));
  // A range that is flat, or nearly so, would need more digits than a label has room for.
  const flat = high - low <= 1e-5 * size + 1e-300;
  const flatMargin = wholeNumbers || size < 1e-290 ? 0.5 : 0.01 * size;
  const margin = flat ? flatMargin : 0.04 * (high - low);
  const [from, to] = [low - margin, high + margin];
  const step = Math.max(roundStep(to - from), wholeNumbers ? 1 : 0);
  const label = (value: number): string => {
    const rounded = Number(value.toPrecision(10));
    return rounded !== 0 && (size >= 1e7 || size < 1e-3)
      ? rounded.toExponential()
      : String(rounded);
  };
  return {
    ticks: multiples(step, from, to).map((value) => ({
      value,
      label: label(value).replace(/^-/, '−'),
    })),
    share: (value) => (value - from) / (to - from),
  };
}

export function logScale([low, high]: [number, number]): Scale {
  const from = Math.floor(log10(low));
  const to = Math.max(Math.ceil(log10(high)), from + 1);
  const margin = 0.04 * (to - from);
  const label = (power: number): string =>
    Math.abs(power) <= 2 ? String(tenTo(power)) : `1e${power}`;
  return {
    ticks: multiples(Math.max(1, roundStep(to - from)), from, to).map((power) => ({
      value: tenTo(power),
      label: label(power),
    })),
    share: (value) => (log10(value) - from + margin) / (to - from + 2 * margin),
  };
}

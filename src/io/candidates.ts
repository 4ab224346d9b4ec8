// Which of a file's named arrays is the frame, or which of them make it up together.
import { squaredNorm } from '../core/vectors.js';
import { malformed } from '../core/versioned.js';
import { entryCount, interleave, partOf, type NumericArray } from './array.js';
import { ambiguous, type ReadOptions } from './options.js';
import { isRankOne } from './projectors.js';
import { SIDE_NAME } from './side-columns.js';
import { isReal, isUnit } from './table.js';

/** An array that a file offers. It is read only if it is chosen. */
export interface Candidate {
  name: string;
  shape: readonly number[];
  /** Of a type that seldom holds the frame, so that any other array of as many sides goes first. */
  minor?: boolean;
  load(): NumericArray;
}

const REAL_PART = /^(?:(.*)[._])?re(?:al)?$/i;
const IMAGINARY_PART = /^(?:(.*)[._])?im(?:ag(?:inary)?)?$/i;
const MOST_LISTED = 20;

/** 2 for a matrix or more, 1 for a vector, 0 for a number. */
function sidesOf({ shape }: Candidate): number {
  return Math.min(2, shape.filter((length) => length > 1).length);
}

/**
 * The one matrix, or failing that the vectors, each under its own name. `unread` names what else
 * might have held the frame.
 */
export function choose(
  offered: Candidate[],
  options: ReadOptions,
  unread: string[] = [],
): NumericArray {
  const { variable } = options;
  const candidates = withPartsJoined(offered);
  const named = [...candidates, ...offered].find(({ name }) => name === variable);
  if (named) return named.load();

  const inside = candidates.filter(
    (one) => (variable === undefined || one.name.startsWith(`${variable}.`)) && !isShape(one),
  );
  const most = inside.reduce((sides, candidate) => Math.max(sides, sidesOf(candidate)), 0);
  const matches = inside.filter((candidate) => sidesOf(candidate) === most);
  const list = candidates
    .slice(0, MOST_LISTED)
    .map(({ name, shape }) => `${name} (${shape.join('×')})`)
    .join(', ');
  if (variable === undefined && most < 2 && unread.length > 0) {
    throw malformed(
      `The file holds no matrix, and ${unread[0]} cannot be read. Save the frame as a plain matrix${list && `, or choose from ${list} with the option variable (--variable)`}.`,
    );
  }
  if (matches.length === 0) {
    throw malformed(
      variable !== undefined && candidates.length > 0
        ? `The file has no numeric array "${variable}". It holds ${list}.`
        : 'The file holds no numeric array.',
    );
  }
  if (matches.length === 1) return matches[0].load();
  const major = matches.filter((one) => !one.minor && !isSideList(one));
  if (major.length === 1) {
    options.onWarning?.(
      `Of ${list}, ${major[0].name} was taken. For another, pass variable (--variable).`,
    );
    return major[0].load();
  }
  const members = major.length > 1 && matches.some(isSideList) ? major : matches;
  // A list of another length could not have been one of the vectors.
  const doubtful = matches.filter(
    (one) => !members.includes(one) && one.shape.join() === members[0].shape.join(),
  );
  if (doubtful.length > 0) {
    options.onWarning?.(
      `These were set aside as weights or labels: ${doubtful.map(keyOf).join(', ')}.`,
    );
  }
  const stack = most > 0 && (stacked(members, options) ?? stacked(onlyFamily(members), options));
  if (stack) return stack;
  throw ambiguous(`The file holds ${list}. Choose one with the option variable (--variable).`);
}

const keyOf = ({ name }: Candidate): string => name.slice(name.lastIndexOf('.') + 1);

/** Whether it holds the lengths of another array's sides, as QuTiP and others save them. */
function isShape(one: Candidate): boolean {
  const isLength = (value: number): boolean => Number.isInteger(value) && value > 0;
  return /^(dims|shape)$/i.test(keyOf(one)) && partOf(one.load().data, 0).every(isLength);
}

/** A list whose key says that it is no vector. In the singular and with a unit norm, it is a class of that name. */
function isSideList(one: Candidate): boolean {
  const key = keyOf(one);
  if (!SIDE_NAME.test(key) || sidesOf(one) !== 1) return false;
  return /[^s]s$/i.test(key) || !isUnit(squaredNorm(one.load().data));
}

/** The arrays under the one key that has several. Lone arrays elsewhere are then no part of it. */
function onlyFamily(candidates: Candidate[]): Candidate[] {
  const families = new Map<string, Candidate[]>();
  for (const one of candidates) {
    const parent = one.name.slice(0, one.name.lastIndexOf('.') + 1);
    families
      .set(parent, families.get(parent) ?? [])
      .get(parent)!
      .push(one);
  }
  const several = [...families].filter(([parent, { length }]) => parent !== '' && length > 1);
  return several.length === 1 ? several[0][1] : candidates;
}

/** `re` and `im`, or `F.real` and `F.imag`, are one array. */
function withPartsJoined(candidates: Candidate[]): Candidate[] {
  const pairKeyOf = ({ name, shape }: Candidate, pattern: RegExp): string | undefined =>
    pattern.test(name) ? `${name.replace(pattern, '$1')} ${shape.join()}` : undefined;
  const imaginary = new Map(candidates.map((one) => [pairKeyOf(one, IMAGINARY_PART), one]));
  imaginary.delete(undefined);
  const used = new Set<Candidate>();
  const joined = candidates.map((re): Candidate => {
    const im = imaginary.get(pairKeyOf(re, REAL_PART));
    if (!im) return re;
    used.add(im);
    const load = (): NumericArray => {
      const real = re.load();
      const data = interleave(partOf(real.data, 0), partOf(inOrderOf(real, im.load()), 0));
      return { ...real, data, joined: true };
    };
    return { name: re.name.replace(REAL_PART, '$1') || re.name, shape: re.shape, load };
  });
  return joined.filter((one) => !used.has(one));
}

function inOrderOf(model: NumericArray, { columnMajor, data }: NumericArray): Float64Array {
  if (columnMajor === model.columnMajor) return data;
  throw malformed('Some arrays are stored by rows and others by columns. Save them alike.');
}

/** In the order x, y, z, if the members have those keys. */
function withAxesFirst(members: Candidate[]): Candidate[] {
  const [x, y, z] = [...'xyz'].map((axis) =>
    members.find((one) => keyOf(one).toLowerCase() === axis),
  );
  if (!x || !y || (!z && members.length > 2)) return members;
  return [...new Set([x, y, z ?? y, ...members])];
}

/** Arrays of one shape as one array, if each holds a single vector: as such, in pairs or as |v⟩⟨v|. */
function stacked(given: Candidate[], options: ReadOptions): NumericArray | undefined {
  const members = withAxesFirst(given);
  const axesOf = ({ shape }: Candidate): number[] => shape.filter((length) => length !== 1);
  const axes = axesOf(members[0]);
  if (axes.length > 2 || members.some((one) => axesOf(one).join() !== axes.join())) {
    return undefined;
  }
  const first = members[0].load();
  const inPairs =
    axes[1] === 2 && isReal(first) && !first.columnMajor && isUnit(squaredNorm(first.data));
  if (axes.length === 2 && !inPairs && !(axes[0] === axes[1] && isRankOne(first.data, axes[0]))) {
    return undefined;
  }
  const data = new Float64Array(2 * entryCount([members.length, ...axes], options));
  members.forEach((member, k) => {
    const array = member.load();
    data.set(axes.length === 1 ? array.data : inOrderOf(first, array), k * first.data.length);
  });
  if (axes.length === 2 && !inPairs) {
    const shape = first.columnMajor ? [...axes, members.length] : [members.length, ...axes];
    return { shape, columnMajor: first.columnMajor, data };
  }
  const names = members.map(keyOf);
  if (new Set(names.map((name) => /^\d+$/.test(name))).size > 1) {
    options.onWarning?.(
      'Some names are whole numbers, which may have been moved to the front. Check the order of the vectors.',
    );
  }
  const coordinates = /^x,y(,z)?(,|$)/i.test(names.join());
  if (!coordinates) checkNorms(names, data, options);
  return {
    shape: coordinates ? [axes[0], members.length] : [members.length, axes[0]],
    columnMajor: coordinates,
    data: inPairs ? partOf(data, 0) : data,
    rowsByDefault: true,
    joined: inPairs || first.joined,
    names: coordinates ? names : undefined,
  };
}

/** A list that was normalised, among as many that were not, is more likely a state beside other data. */
function checkNorms(names: string[], data: Float64Array, options: ReadOptions): void {
  const length = data.length / names.length;
  const lists = names.map((_, k) => data.subarray(k * length, (k + 1) * length));
  const unit = lists.map((list) => isUnit(squaredNorm(list)));
  const odd = names.filter((_, k) => !unit[k]);
  if (odd.length === 0) return;
  const normalised = names.find((_, k) => unit[k] && !lists[k].every(Number.isInteger));
  if (normalised !== undefined && 2 * odd.length >= names.length && !options.vectors) {
    throw ambiguous(
      `${normalised} has norm 1 and ${odd[0]} has not, so they may not belong together. Choose one with the option variable (--variable), or take all with vectors: "rows" (--vectors).`,
    );
  }
  options.onWarning?.(
    `${names.slice(0, MOST_LISTED).join(', ')} were taken together, although their norms are not 1. For one alone, pass variable (--variable).`,
  );
}

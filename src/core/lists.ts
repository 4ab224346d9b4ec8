/** 0, 1, ..., count - 1 */
export function range(count: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index + 1 <= count; index++) indices.push(index);
  return indices;
}

/** The pairs i < j below `count`. */
export function pairsBelow(count: number): [number, number][] {
  return range(count).flatMap((j) => range(j).map((i): [number, number] => [i, j]));
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The indices of `keys`, from the smallest key to the largest; ties keep their order. */
export function ascendingOrder(keys: ArrayLike<number>): number[] {
  return range(keys.length).sort((a, b) => keys[a] - keys[b]);
}

/** The value that sorting would put at `rank`, in linear time by Hoare's method. It reorders `values`. */
export function selectRank(values: Float64Array, rank: number): number {
  for (let [low, high] = [0, values.length - 1]; low < high;) {
    const pivot = values[rank];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}

/** The first item with the smallest key. */
export function minBy<T>(items: readonly T[], key: (item: T) => number): T {
  const keys = items.map(key);
  return items[keys.reduce((best, value, index) => (value < keys[best] ? index : best), 0)];
}

export function mapValues<T extends object, U>(
  record: T,
  map: (value: unknown) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}

export { addFloats, boundEntries, flatten, unpack } from './blocked-layout';
export { measureTile, multiplyTile, pullTile } from './blocked-tiles';
export { multiplySlots, weighSlots } from './blocked-weights';
export { packQubits, packTile, packVectors } from './blocked-words';
export { addThenDotFloats, narrowThenDot, widenThenDot } from './float-vectors';
export { accumulateList, findNeighbours, fromRows, measureList, toRows } from './neighbours';

export { addFloats, flatten, foldStrip, liftStrip, toPanels, unpack } from './blocked-layout';
export { measureTile, pullTile } from './blocked-tiles';
export { weighSlots } from './blocked-weights';
export { accumulateList, findNeighbours, fromRows, measureList, toRows } from './neighbours';

export { addFloats, flatten, foldStrip, liftStrip, toPanels, unpack } from './blocked-layout';
export { measureTile, pullTile, weighTile } from './blocked-tiles';
export { accumulateList, findNeighbours, fromRows, measureList, toRows } from './neighbours';

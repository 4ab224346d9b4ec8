/**
 * Plots as SVG strings. They need no DOM.
 * @module orthoframe/plot
 */
export { type BlochOptions, plotBloch } from './bloch.js';
export { type PairPlotOptions, plotOverlaps, plotShares } from './frame-plots.js';
export { type GramOptions, plotGram } from './gram.js';
export { type GridOptions, plotGrid } from './grid.js';
export {
  type CoherencePlotOptions,
  plotCoherence,
  plotConvergence,
  plotSeries,
  type Series,
  type SeriesOptions,
} from './series.js';
export type { PlotOptions } from './svg.js';

export { transformStage } from './fourier';
export {
  fillCloseness,
  fillSpectra,
  foldPulls,
  fromPanels,
  pullSpectra,
  toPanels,
  weighProducts,
} from './orbit-tiles';

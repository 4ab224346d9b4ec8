export { accumulate } from './gradient';
export { overlaps } from './overlaps';
export { gaussians, nearest } from './sampling';
export { normalize, project } from './sphere';
export { addThenDot, combine, dot, maximum } from './vectors';
export { divideByRoots, hingeWeights, powerWeights, rieszWeights, takeRoots } from './weights';

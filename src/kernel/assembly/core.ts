export { accumulate } from './gradient';
export { overlaps } from './overlaps';
export { normalize, project } from './sphere';
export { addThenDot, clear, combine, copy, dot, maximum, multiply } from './vectors';

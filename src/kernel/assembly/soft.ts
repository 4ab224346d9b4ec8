export { beginDescent, descend } from './soft-motion';
export { crowding, moveToHole } from './soft-holes';
export { settle } from './soft-things';

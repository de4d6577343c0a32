// A tree's arrays are given by their addresses. The stack of a search is at address 0.
export { nearest } from './nearest';
export { solidAngle } from './solid-angle';

/* What the portable kernels use of the blocks below. In WebAssembly they are all in one module: see assembly/kernels.ts. */
export {
  findBlock,
  gatherSigns,
  neighbourOf,
  pointAt,
  type BlockTable,
} from '@tetkit/lattice/internal';
export { listOctantTets, type OctantTets, type Tree } from '@tetkit/octree/internal';

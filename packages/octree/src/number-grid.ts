import { copyInSlices, inSlices, type Engine, type Slices } from '@tetkit/core/internal';
import type { Tree } from './octree.js';
import { linkParents, linkSides, type Links } from './portable/links.js';
import type { OctantTets } from './portable/tets.js';
import { addCentres, addCorners, addOuterFaceCentres, type Grid } from './portable/vertices.js';

/** A pass over this many octants takes a millisecond or two. */
const OCTANTS_PER_SLICE = 8192;

/** Eight tets on each of six faces. */
const MOST_TETS_PER_OCTANT = 48;

function* linkOctants(
  { allocate, bind }: Engine,
  { levels, roots }: Tree,
  refuse?: () => never,
): Slices<Links> {
  const rootLevel = levels.length - 1;
  const levelStarts = new Int32Array(levels.length + 1);
  for (const [level, octants] of levels.entries()) {
    levelStarts[level + 1] = levelStarts[level] + octants.length / 3;
  }
  const count = levelStarts[levels.length];
  const firstRoot = levelStarts[rootLevel];
  const coarse = count - levelStarts[1];
  const rootBox = Int32Array.from(roots, (side, k) => (k < 3 ? side : side - roots[k - 3]));
  const links = {
    levelStarts,
    rootLevel,
    finest: levelStarts[1],
    firstRoot,
    rootBox,
    roots: allocate(Int32Array, count - firstRoot),
    cells: allocate(Int32Array, 3 * count),
    parents: allocate(Int32Array, firstRoot),
    children: allocate(Int32Array, 8 * coarse),
    sides: allocate(Int32Array, 6 * coarse),
  };
  for (const [level, octants] of levels.entries()) {
    yield* copyInSlices(octants, links.cells, 3 * levelStarts[level]);
  }
  if (yield* inSlices(count, OCTANTS_PER_SLICE, bind(linkParents, links))) refuse?.();
  return links;
}

/** Numbers the vertices of a balanced octree, and makes ready to list the tets of its octants. `refuse` is called if an octant has no parent. */
export function* numberGrid(engine: Engine, tree: Tree, refuse?: () => never): Slices<OctantTets> {
  const { allocate, bind } = engine;
  const links = yield* linkOctants(engine, tree, refuse);
  const octants = links.cells.length / 3;
  const coarse = octants - links.finest;
  const lacking = yield* inSlices(coarse, OCTANTS_PER_SLICE, bind(linkSides, links));
  const rootCorners = links.rootBox.subarray(3).reduce((product, side) => product * (side + 1), 1);
  // A coarse octant has half of each of 6 face centres and a quarter of each of 12 midpoints; one that lacks neighbours may have all 18.
  const mostVertices = octants + rootCorners + 6 * coarse + 12 * lacking;
  const grid: Grid = {
    links,
    coordinates: allocate(Int32Array, 3 * mostVertices),
    count: allocate(Int32Array, 1),
    points: allocate(Int32Array, 27 * coarse),
    rootCorners: allocate(Int32Array, rootCorners),
    corners: allocate(Int32Array, 8),
  };
  yield* inSlices(octants, OCTANTS_PER_SLICE, bind(addCentres, grid));
  yield* inSlices(octants, OCTANTS_PER_SLICE, bind(addCorners, grid));
  yield* inSlices(6 * coarse, 6 * OCTANTS_PER_SLICE, bind(addOuterFaceCentres, grid));
  return {
    grid: { ...grid, coordinates: grid.coordinates.subarray(0, 3 * grid.count[0]) },
    tets: allocate(Int32Array, 4 * MOST_TETS_PER_OCTANT),
  };
}

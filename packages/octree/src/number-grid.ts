import { TetkitError } from '@tetkit/core';
import { copyInSlices, inSlices, type Engine, type Slices } from '@tetkit/core/internal';
import { linkParents, linkSides, type Links } from './portable/links.js';
import type { OctantTets } from './portable/tets.js';
import { addCentres, addCorners, addOuterFaceCentres, type Grid } from './portable/vertices.js';

/** A pass over this many octants takes a millisecond or two. */
const OCTANTS_PER_SLICE = 8192;

/** Eight tets on each of six faces. */
const MOST_TETS_PER_OCTANT = 48;

/** i, j, k of the lowest root, then the count of roots along each axis. */
function* boxOfRoots(roots: Int32Array): Slices<Int32Array> {
  const box = Int32Array.from([0, 1, 2, 0, 1, 2], (axis) => roots[axis]);
  yield* inSlices(roots.length, 3 * OCTANTS_PER_SLICE, (from, to) => {
    for (let at = from; at < to; at++) {
      box[at % 3] = Math.min(box[at % 3], roots[at]);
      box[3 + (at % 3)] = Math.max(box[3 + (at % 3)], roots[at]);
    }
  });
  return box.map((side, k) => (k < 3 ? side : side + 1 - box[k - 3]));
}

function* linkOctants({ allocate, bind }: Engine, levels: Int32Array[]): Slices<Links> {
  const rootLevel = levels.length - 1;
  const levelStarts = new Int32Array(levels.length + 1);
  for (const [level, octants] of levels.entries()) {
    levelStarts[level + 1] = levelStarts[level] + octants.length / 3;
  }
  const count = levelStarts[levels.length];
  const firstRoot = levelStarts[rootLevel];
  const coarse = count - levelStarts[1];
  const rootBox = yield* boxOfRoots(levels[rootLevel]);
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
  const fillsBox = rootBox[3] * rootBox[4] * rootBox[5] === count - firstRoot;
  if (fillsBox && !(yield* inSlices(count, OCTANTS_PER_SLICE, bind(linkParents, links)))) {
    return links;
  }
  throw new TetkitError(
    'bad-option',
    'the roots of an octree must fill a box, and each other octant needs its parent; make it with buildOctree or octreeAround',
  );
}

/** Numbers the vertices of the levels of a balanced octree, and makes ready to list the tets of its octants. */
export function* numberGrid(engine: Engine, levels: Int32Array[]): Slices<OctantTets> {
  const { allocate, bind } = engine;
  const links = yield* linkOctants(engine, levels);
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
  };
  yield* inSlices(octants, OCTANTS_PER_SLICE, bind(addCentres, grid));
  yield* inSlices(octants, OCTANTS_PER_SLICE, bind(addCorners, grid));
  yield* inSlices(6 * coarse, 6 * OCTANTS_PER_SLICE, bind(addOuterFaceCentres, grid));
  return {
    grid: { ...grid, coordinates: grid.coordinates.subarray(0, 3 * grid.count[0]) },
    corners: allocate(Int32Array, 8),
    tets: allocate(Int32Array, 4 * MOST_TETS_PER_OCTANT),
  };
}

/*
 * The links between the octants of a balanced octree, which stand in for any search by coordinates. Octants are numbered
 * level by level from the finest. Like all of this folder, it also compiles to WebAssembly: see `Engine` in core.
 */

/** The octants of a balanced octree, with their parents, children and neighbours. */
export interface Links {
  /** The first octant of each level, and then the count of all. */
  levelStarts: Int32Array;
  rootLevel: number;
  /** The count of the finest octants. Arrays of coarse octants begin after them. */
  finest: number;
  firstRoot: number;
  /** i, j, k of the lowest root, then the count of roots along each axis. */
  rootBox: Int32Array;
  /** The root at each place in that box. */
  roots: Int32Array;
  /** i, j, k of each octant. */
  cells: Int32Array;
  /** For each octant but the roots, eight times its parent plus the corner of the parent where it lies. */
  parents: Int32Array;
  /** For each coarse octant, one more than its child at each of its eight corners; 0 for none. */
  children: Int32Array;
  /** For each coarse octant, the one of its size across each of its six faces, or -1. */
  sides: Int32Array;
}

export function levelOf(links: Links, octant: number): number {
  let level = 0;
  while (octant >= links.levelStarts[level + 1]) level++;
  return level;
}

/** Where root i, j, k is in the roots' box, if that has `extra` more along each axis. */
export function placeOfRoot(links: Links, i: number, j: number, k: number, extra: number): number {
  const box = links.rootBox;
  return i - box[0] + (box[3] + extra) * (j - box[1] + (box[4] + extra) * (k - box[2]));
}

/** The child of a coarse octant at one of its corners, or -1. */
export function childOf(links: Links, octant: number, corner: number): number {
  return links.children[8 * (octant - links.finest) + corner] - 1;
}

/** Finds the parents of a range of octants, counted from the last, by going down from their roots. Returns how many have none. */
export function linkParents(links: Links, from: number, to: number): number {
  const { cells, roots, rootLevel } = links;
  const last = links.levelStarts[rootLevel + 1] - 1;
  for (let octant = last - from; octant > last - to; octant--) {
    const i = cells[3 * octant];
    const j = cells[3 * octant + 1];
    const k = cells[3 * octant + 2];
    const depth = rootLevel - levelOf(links, octant);
    const place = placeOfRoot(links, i >> depth, j >> depth, k >> depth, 0);
    if (depth === 0) {
      roots[place] = octant;
      continue;
    }
    let parent = roots[place];
    for (let shift = depth - 1; shift > 0 && parent >= 0; shift--) {
      parent = childOf(links, parent, cornerAt(i >> shift, j >> shift, k >> shift));
    }
    if (!(parent >= 0)) return 1;
    links.parents[octant] = 8 * parent + cornerAt(i, j, k);
    links.children[8 * (parent - links.finest) + cornerAt(i, j, k)] = octant + 1;
  }
  return 0;
}

/** The corner of its parent where octant i, j, k lies. Bits 0, 1, 2 of a corner are its x, y, z. */
export function cornerAt(i: number, j: number, k: number): number {
  return (i & 1) | ((j & 1) << 1) | ((k & 1) << 2);
}

function rootAcross(links: Links, root: number, face: number): number {
  const { cells, rootBox } = links;
  const axis = face >> 1;
  const step = 2 * (face & 1) - 1;
  const along = cells[3 * root + axis] + step - rootBox[axis];
  if (along < 0 || along === rootBox[axis + 3]) return -1;
  const i = cells[3 * root] + (axis === 0 ? step : 0);
  const j = cells[3 * root + 1] + (axis === 1 ? step : 0);
  const k = cells[3 * root + 2] + (axis === 2 ? step : 0);
  return links.roots[placeOfRoot(links, i, j, k, 0)];
}

/** The neighbour of a coarse octant, once it is linked. Face `2 axis` is the lower one along that axis, and the next is the upper one. */
export function sideOf(links: Links, octant: number, face: number): number {
  return links.sides[6 * (octant - links.finest) + face];
}

/** The octant of the same size across a face, or -1: a sibling, or a child of the parent's neighbour. */
export function octantAcross(links: Links, octant: number, face: number): number {
  if (octant >= links.firstRoot) return rootAcross(links, octant, face);
  const parent = links.parents[octant] >> 3;
  const corner = links.parents[octant] & 7;
  const leavesParent = ((corner >> (face >> 1)) & 1) === (face & 1);
  const other = leavesParent ? sideOf(links, parent, face) : parent;
  return other < 0 ? -1 : childOf(links, other, corner ^ (1 << (face >> 1)));
}

/** Finds the neighbours of a range of coarse octants, counted from the last. Returns how many lack some. */
export function linkSides(links: Links, from: number, to: number): number {
  const last = links.levelStarts[links.rootLevel + 1] - 1;
  let count = 0;
  for (let octant = last - from; octant > last - to; octant--) {
    let lacks = 0;
    for (let face = 0; face < 6; face++) {
      const other = octantAcross(links, octant, face);
      links.sides[6 * (octant - links.finest) + face] = other;
      if (other < 0) lacks = 1;
    }
    count += lacks;
  }
  return count;
}

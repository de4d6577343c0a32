import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import { FlipSearch } from './flip-search.js';
import type { Scaffold } from './scaffold.js';
import { shapeOf } from './shape.js';
import type { Goal } from './target.js';

/** How deep each round searches. A stack of flat tets is peeled from its two sides, so a depth is repeated while it gains. */
const DEPTHS = [0, 2];

/** The goal of getting rid of one edge. */
function withoutEdge(scaffold: Scaffold, a: number, b: number): Goal {
  return {
    isCrossedByEdge: (p, q) => (p === a && q === b) || (p === b && q === a),
    isCrossedByFace: () => false,
    obstacles: () => (scaffold.findEdge(a, b) < 0 ? [] : [[a, b]]),
  };
}

/**
 * Flips away the tets that are flat but for rounding. The Delaunay mesh has them wherever a flat face that is not along the axes
 * has four points on a circle. No vertex can be put near one, and once the faces on it are wanted it cannot be removed, so this comes first.
 */
export function removeFlatTets(scaffold: Scaffold): void {
  const { mesh } = scaffold;
  const search = new FlipSearch(scaffold, shapeOf);
  const isFlat = (t: number): boolean => {
    const { points, tets } = mesh;
    const at = 4 * t;
    return (
      mesh.isSolid(t) && shapeOf(points, tets[at], tets[at + 1], tets[at + 2], tets[at + 3]) <= 0
    );
  };
  const stays = (t: number, depth: number): boolean => {
    for (let e = 0; e < 6 && isFlat(t); e++) {
      const a = mesh.tets[4 * t + EDGE_STARTS[e]];
      search.clear(withoutEdge(scaffold, a, mesh.tets[4 * t + EDGE_ENDS[e]]), depth);
    }
    return isFlat(t);
  };

  let flat: number[] = [];
  for (let t = 0; t < mesh.slots; t++) if (isFlat(t)) flat.push(t);
  for (const depth of DEPTHS) {
    for (let before = Infinity; flat.length < before;) {
      before = flat.length;
      flat = flat.filter((t) => stays(t, depth));
    }
  }
}

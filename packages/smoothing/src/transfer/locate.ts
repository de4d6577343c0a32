import { orient, type DataArray, type TetMesh } from '@tetkit/core';
import { emptyLike } from '@tetkit/core/internal';
import { buildBvh, closestPoint, type Bvh } from '@tetkit/surface';

/** Where points are in a tet mesh. */
export interface Embedding {
  /** The tet of each point: the one that holds it, or else one that is near. */
  tets: Int32Array;
  /** Four weights for each point, for that tet's vertices. They add up to 1, and some are negative for a point outside. */
  weights: Float64Array;
}

/** A hierarchy of the tets' boxes, each given as the flat triangle along its diagonal. */
function boxTree({ points, tets }: TetMesh): Bvh {
  const ends = new Float64Array(1.5 * tets.length);
  for (let t = 0; 4 * t < tets.length; t++) {
    for (let k = 0; k < 3; k++) {
      const a = points[3 * tets[4 * t] + k];
      const b = points[3 * tets[4 * t + 1] + k];
      const c = points[3 * tets[4 * t + 2] + k];
      const d = points[3 * tets[4 * t + 3] + k];
      ends[6 * t + k] = Math.min(a, b, c, d);
      ends[6 * t + 3 + k] = Math.max(a, b, c, d);
    }
  }
  return buildBvh({
    points: ends,
    triangles: new Int32Array(0.75 * tets.length).map(
      (_, at) => 2 * Math.floor(at / 3) + Math.min(at % 3, 1),
    ),
  });
}

/** Finds for each of some points the tet in which its least weight is greatest, among those near it that `suits`. */
export function locateAll(
  mesh: TetMesh,
  queries: Float64Array,
  suits: (query: number, t: number) => boolean = () => true,
  tree = boxTree(mesh),
): Embedding {
  const { boxes, children, ranges, order } = tree;
  const count = queries.length / 3;
  const tets = new Int32Array(count).fill(-1);
  const weights = new Float64Array(4 * count);
  const five = new Float64Array(15);
  const own = new Float64Array(4);
  const stack: number[] = [];
  const leastWeight = (t: number): number => {
    for (let k = 0; k < 12; k++) {
      five[k] = mesh.points[3 * mesh.tets[4 * t + ((k / 3) | 0)] + (k % 3)];
    }
    const whole = orient(five, 0, 1, 2, 3);
    for (let k = 0; k < 4; k++) {
      own[k] =
        whole === 0
          ? 0.25
          : orient(five, k === 0 ? 4 : 0, k === 1 ? 4 : 1, k === 2 ? 4 : 2, k === 3 ? 4 : 3) /
            whole;
    }
    return whole === 0 ? -Number.MAX_VALUE : Math.min(own[0], own[1], own[2], own[3]);
  };
  const search = (q: number, reach: number, best: number): number => {
    for (stack.push(0); stack.length > 0;) {
      const node = stack.pop() as number;
      let misses = best >= 0;
      for (let k = 0; k < 3; k++) {
        misses ||=
          five[12 + k] < boxes[6 * node + k] - reach ||
          five[12 + k] > boxes[6 * node + 3 + k] + reach;
      }
      if (misses) continue;
      if (children[node] > 0) stack.push(children[node], children[node] + 1);
      for (let i = ranges[2 * node]; children[node] === 0 && i < ranges[2 * node + 1]; i++) {
        const least = suits(q, order[i]) ? leastWeight(order[i]) : -Infinity;
        if (!(least > best)) continue;
        best = least;
        tets[q] = order[i];
        weights.set(own, 4 * q);
      }
    }
    return best;
  };
  for (let q = 0; q < count; q++) {
    for (let k = 0; k < 3; k++) five[12 + k] = queries[3 * q + k];
    let best = search(q, 0, -Infinity);
    if (best > -1e-9) continue;
    for (
      let reach = closestPoint(tree, five[12], five[13], five[14]).distance || Number.MIN_VALUE;
      reach < Infinity;
      reach *= 4
    ) {
      best = search(q, reach, best);
      if (tets[q] >= 0) break;
    }
  }
  return { tets, weights };
}

/** Point fields at embedded points. They are linear in each tet, but whole numbers, which may be ids, come from the nearest vertex. */
export function interpolate(mesh: TetMesh, { tets, weights }: Embedding): DataArray[] {
  return (mesh.pointData ?? []).map(({ name, components, values }) => {
    const result = emptyLike(values, components * tets.length);
    const real = values instanceof Float64Array || values instanceof Float32Array;
    tets.forEach((t, q) => {
      const own = weights.subarray(4 * q, 4 * q + 4);
      const nearest = own.indexOf(Math.max(...own));
      for (let c = 0; c < components; c++) {
        const base = values[components * mesh.tets[4 * t + nearest] + c];
        let change = 0;
        for (let k = 0; k < 4 && real; k++) {
          if (k !== nearest && own[k] !== 0) {
            change += own[k] * (values[components * mesh.tets[4 * t + k] + c] - base);
          }
        }
        result[components * q + c] = base + change;
      }
    });
    return { name, components, values: result };
  });
}

/** {@link locateAll}, made ready for many calls. */
export function locator(mesh: TetMesh): (queries: Float64Array) => Embedding {
  const tree = boxTree(mesh);
  return (queries) => locateAll(mesh, queries, undefined, tree);
}

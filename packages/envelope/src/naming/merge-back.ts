import { Growable } from '@tetkit/core/internal';
import { meanOfCorners } from './layout.js';
import type { SplitSurface } from './split-surface.js';

/** A surface that has been cut along the borders of its patches. */
export interface CutSurface {
  /** The given points, then the new ones. Some may be unused. */
  points: Float64Array;
  triangles: Int32Array;
  patches: Int32Array;
  /** For each triangle, the given one that it is a part of. */
  parents: Int32Array;
}

/** The vertices round the pieces of a given triangle, in order from its first corner. */
function outlineOf({ triangles }: SplitSurface, root: number, pieces: number[]): number[] {
  const successors = new Map<number, number[]>();
  for (const t of pieces) {
    for (let k = 0; k < 3; k++) {
      const from = triangles[3 * t + k];
      if (!successors.has(from)) successors.set(from, []);
      successors.get(from)?.push(triangles[3 * t + ((k + 1) % 3)]);
    }
  }
  const outline: number[] = [];
  let v: number | undefined = triangles[3 * root];
  while (v !== undefined && v !== outline[0]) {
    const from: number = v;
    outline.push(from);
    v = successors.get(from)?.find((to) => !successors.get(to)?.includes(from));
  }
  return outline;
}

/**
 * The surface without the cuts that no border runs along. A given triangle that is all in one patch is made whole
 * again, or a fan if its neighbours need points on its sides. So naming whole faces leaves the triangles as they were.
 */
export function mergeBack(
  surface: SplitSurface,
  patchOf: Int32Array,
  givenPoints: number,
): CutSurface {
  const piecesOf = new Map<number, number[]>();
  for (let root = 0; root < surface.givenCount; root++) {
    if (surface.isSplit(root)) piecesOf.set(root, surface.leavesOf([root]));
  }
  const isDivided = (pieces: number[]): boolean =>
    pieces.some((t) => patchOf[t] !== patchOf[pieces[0]]);
  const cornersOf = (t: number): Int32Array => surface.triangles.subarray(3 * t, 3 * t + 3);
  const isNeeded = new Uint8Array(surface.pointCount).fill(1, 0, givenPoints);
  for (const t of [...piecesOf.values()].filter(isDivided).flat()) {
    for (const v of cornersOf(t)) isNeeded[v] = 1;
  }

  const points = new Growable(Float64Array);
  const triangles = new Growable(Int32Array);
  const patches = new Growable(Int32Array);
  const parents = new Growable(Int32Array);
  const add = (a: number, b: number, c: number, piece: number): void => {
    triangles.push3(a, b, c);
    patches.push(patchOf[piece]);
    parents.push(surface.rootOf(piece));
  };
  points.append(surface.points.subarray(0, 3 * surface.pointCount));
  const corners = surface.triangles;
  for (let root = 0; root < surface.givenCount; root++) {
    const pieces = surface.isSplit(root) ? piecesOf.get(root) : undefined;
    if (!pieces || isDivided(pieces)) {
      for (const t of pieces ?? [root]) {
        add(corners[3 * t], corners[3 * t + 1], corners[3 * t + 2], t);
      }
      continue;
    }
    const outline = outlineOf(surface, root, pieces).filter((v) => isNeeded[v]);
    if (outline.length === 3) {
      add(outline[0], outline[1], outline[2], pieces[0]);
      continue;
    }
    const centre = points.length / 3;
    points.append(meanOfCorners(surface, 3 * root, 3, new Float64Array(3)));
    for (const [n, v] of outline.entries()) {
      add(v, outline[(n + 1) % outline.length], centre, pieces[0]);
    }
  }
  return {
    points: points.finish(),
    triangles: triangles.finish(),
    patches: patches.finish(),
    parents: parents.finish(),
  };
}

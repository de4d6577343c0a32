import { boundingBox, boxDiagonal, type TetMesh } from '@tetkit/core';
import { Growable, requireWellFormed, unitScale } from '@tetkit/core/internal';

/** The points and tets of a mesh at about unit size, where no determinant of a metric overflows. */
export interface UnitMesh {
  points: Float64Array;
  tets: Int32Array;
  /** The power of two that the coordinates were multiplied by. */
  scale: number;
  /** The diagonal of the box after that. */
  diagonal: number;
}

/** Scales a mesh as `openMesh` does with `normalize`. */
export function toUnitMesh(mesh: TetMesh): UnitMesh {
  const { points, tets } = requireWellFormed(mesh);
  const size = boxDiagonal(boundingBox(points, tets));
  const scale = size > 0 ? unitScale(size) : 1;
  return { points: points.map((x) => x * scale), tets, scale, diagonal: size * scale };
}

/** The neighbours of vertex `v` are `ends[starts[v]]` up to `ends[starts[v + 1]]`. */
export interface Adjacency {
  starts: Int32Array;
  ends: Int32Array;
}

/** The vertices that share an edge with each vertex. */
export function adjacencyOf({ points, tets }: TetMesh): Adjacency {
  const count = points.length / 3;
  const firsts = new Int32Array(count).fill(-1);
  const nexts = new Int32Array(tets.length);
  for (let h = 0; h < tets.length; h++) {
    nexts[h] = firsts[tets[h]];
    firsts[tets[h]] = h;
  }
  const starts = new Int32Array(count + 1);
  const ends = new Growable(Int32Array, tets.length);
  const metFrom = new Int32Array(count).fill(-1);
  for (let a = 0; a < count; a++) {
    metFrom[a] = a;
    for (let h = firsts[a]; h >= 0; h = nexts[h]) {
      for (let k = 1; k < 4; k++) {
        const b = tets[h ^ k];
        if (metFrom[b] !== a) ends.push(b);
        metFrom[b] = a;
      }
    }
    starts[a + 1] = ends.length;
  }
  return { starts, ends: ends.finish() };
}

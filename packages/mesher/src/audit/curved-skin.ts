import { cellShape, CellType, type HybridMesh } from '@tetkit/core';
import { EdgeTable, nextSide } from '@tetkit/core/internal';
import type { Skin } from './skin.js';

/** Each edge of a curved face is cut into this many. More would follow it more closely, at the cost of their square. */
const CUTS = 4;
/** Flat pieces would miss 1 / CUTS² of the volume that curving adds, so they bulge by this much more than the face. */
const BULGE = 1 / (1 - 1 / (CUTS * CUTS));

/** The mid-edge node of each edge in the table. */
function findMiddles(mesh: HybridMesh, edges: EdgeTable, onSkin: Uint8Array): Int32Array {
  const { cellTypes, cellOffsets, cells } = mesh;
  const ends = cellShape(CellType.tet10).edges;
  const middles = new Int32Array(edges.size);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (cellTypes[cell] !== CellType.tet10) continue;
    const start = cellOffsets[cell];
    for (let k = 0; k < ends.length; k++) {
      const a = cells[start + ends[k][0]];
      const b = cells[start + ends[k][1]];
      const edge = onSkin[a] & onSkin[b] ? edges.find(a, b) : -1;
      if (edge >= 0) middles[edge] = cells[start + 4 + k];
    }
  }
  return middles;
}

/** A grid on a triangle: six weights for each point, of the corners and then the middles of the sides, and its triangles. */
function gridOnTriangle(): { weights: number[]; pieces: number[] } {
  const weights: number[] = [];
  const pieces: number[] = [];
  for (let row = 0; row <= CUTS; row++) {
    const length = CUTS + 1 - row;
    for (let column = 0; column < length; column++) {
      const point = weights.length / 6;
      const b = column / CUTS;
      const c = row / CUTS;
      const a = 1 - b - c;
      const [ab, bc, ca] = [a * b, b * c, c * a].map((product) => 4 * BULGE * product);
      weights.push(a - (ab + ca) / 2, b - (ab + bc) / 2, c - (bc + ca) / 2, ab, bc, ca);
      if (column + 1 < length) pieces.push(point, point + 1, point + length);
      if (column + 2 < length) pieces.push(point + 1, point + length + 1, point + length);
    }
  }
  return { weights, pieces };
}

/** The values of the faces, for the pieces of {@link curveSkin}. */
export function forPieces(values: Int32Array): Int32Array {
  const each = CUTS * CUTS;
  const repeated = new Int32Array(each * values.length);
  for (let piece = 0; piece < repeated.length; piece++) {
    repeated[piece] = values[(piece / each) | 0];
  }
  return repeated;
}

/** The skin of a second-order mesh, in flat pieces, from that of its corners. Pieces of different faces share no points. */
export function curveSkin(skin: Skin, mesh: HybridMesh): Skin {
  const { triangles: corners } = skin;
  const faces = corners.length / 3;
  const edges = new EdgeTable(corners.length / 2);
  const edgeOf = corners.map((v, side) => edges.add(v, corners[nextSide(side)]));
  const onSkin = new Uint8Array(skin.points.length / 3);
  for (const v of corners) onSkin[v] = 1;
  const middles = findMiddles(mesh, edges, onSkin);

  const { weights, pieces } = gridOnTriangle();
  const pointsEach = weights.length / 6;
  const points = new Float64Array(3 * pointsEach * faces);
  const triangles = new Int32Array(pieces.length * faces);
  for (let face = 0; face < faces; face++) {
    const first = pointsEach * face;
    for (let k = 0; k < 6; k++) {
      const node = k < 3 ? corners[3 * face + k] : middles[edgeOf[3 * face + k - 3]];
      for (let point = 0; point < pointsEach; point++) {
        const weight = weights[6 * point + k];
        const at = 3 * (first + point);
        points[at] += weight * mesh.points[3 * node];
        points[at + 1] += weight * mesh.points[3 * node + 1];
        points[at + 2] += weight * mesh.points[3 * node + 2];
      }
    }
    for (let k = 0; k < pieces.length; k++) triangles[pieces.length * face + k] = first + pieces[k];
  }
  return { points, triangles, inner: forPieces(skin.inner), outer: forPieces(skin.outer) };
}

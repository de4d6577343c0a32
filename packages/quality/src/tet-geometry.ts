import { orient, type TetMesh } from '@tetkit/core';
import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import { angleKey, type AngleBins } from './angle-bins.js';
import { MEASURES, type Measure } from './measures.js';
import type { Summarizer } from './summary.js';

const DEGREES = 180 / Math.PI;
/** The three edges at each vertex. */
const VERTEX_EDGES = [0, 1, 2, 0, 3, 4, 1, 3, 5, 2, 4, 5];
/** The three edges of the face opposite each vertex. */
const FACE_EDGES = [3, 4, 5, 1, 2, 5, 0, 2, 4, 0, 1, 3];

/** The few quantities of one tet from which every measure follows. */
export class TetGeometry {
  /** Six times the signed volume. */
  determinant = 0;
  /** The squared length of each edge. */
  private readonly squares = new Float64Array(6);
  /** Twice the outward area normal of the face opposite each vertex. */
  private readonly normals = new Float64Array(12);

  /** Makes tet `t` the one that is measured. */
  load({ points, tets }: TetMesh, t: number): void {
    const { squares, normals } = this;
    const a = 3 * tets[4 * t];
    const b = 3 * tets[4 * t + 1];
    const c = 3 * tets[4 * t + 2];
    const d = 3 * tets[4 * t + 3];
    const ux = points[b] - points[a];
    const uy = points[b + 1] - points[a + 1];
    const uz = points[b + 2] - points[a + 2];
    const vx = points[c] - points[a];
    const vy = points[c + 1] - points[a + 1];
    const vz = points[c + 2] - points[a + 2];
    const wx = points[d] - points[a];
    const wy = points[d + 1] - points[a + 1];
    const wz = points[d + 2] - points[a + 2];
    squares[0] = square(ux, uy, uz);
    squares[1] = square(vx, vy, vz);
    squares[2] = square(wx, wy, wz);
    squares[3] = square(vx - ux, vy - uy, vz - uz);
    squares[4] = square(wx - ux, wy - uy, wz - uz);
    squares[5] = square(wx - vx, wy - vy, wz - vz);
    normals[3] = wy * vz - wz * vy;
    normals[4] = wz * vx - wx * vz;
    normals[5] = wx * vy - wy * vx;
    normals[6] = uy * wz - uz * wy;
    normals[7] = uz * wx - ux * wz;
    normals[8] = ux * wy - uy * wx;
    normals[9] = vy * uz - vz * uy;
    normals[10] = vz * ux - vx * uz;
    normals[11] = vx * uy - vy * ux;
    for (let k = 0; k < 3; k++) normals[k] = -(normals[3 + k] + normals[6 + k] + normals[9 + k]);
    this.determinant = orient(
      points,
      tets[4 * t],
      tets[4 * t + 1],
      tets[4 * t + 2],
      tets[4 * t + 3],
    );
  }

  /** Writes the `perTet` values of a measure. A tet too flat to have one gets the worst value. */
  measure(name: Measure, out: Float64Array): void {
    const { squares, determinant } = this;
    const size = Math.abs(determinant);
    if (name === 'dihedral') {
      for (let e = 0; e < 6; e++) {
        out[e] = angle(size * Math.sqrt(squares[e]), this.dihedralCosine(e));
      }
    } else if (name === 'plane') {
      for (let k = 0; k < 12; k++) {
        const face = (k / 3) | 0;
        const rim =
          squares[FACE_EDGES[3 * face]] +
          squares[FACE_EDGES[3 * face + 1]] +
          squares[FACE_EDGES[3 * face + 2]];
        out[k] = angle(Math.sqrt(this.dot(face, face)), rim / 2 - squares[FACE_EDGES[k]]);
      }
    } else if (name === 'solid') {
      for (let v = 0; v < 4; v++) out[v] = 2 * Math.atan2(size, this.solidAngleCosine(v));
    } else if (name === 'volume') out[0] = determinant / 6;
    else if (size === 0) out[0] = MEASURES[name].bad === 'low' ? 0 : Infinity;
    else out[0] = this.ratio(name, size);
  }

  /** Adds the dihedral angles to a summary, of which only the least and the greatest are needed in degrees. */
  summarizeDihedrals(t: number, bins: AngleBins, summary: Summarizer): void {
    const { squares } = this;
    const { counts } = summary;
    const size = Math.abs(this.determinant);
    let least = Infinity;
    let most = -Infinity;
    let leastSine = 0;
    let leastCosine = 0;
    let mostSine = 0;
    let mostCosine = 0;
    for (let e = 0; e < 6; e++) {
      const sine = size * Math.sqrt(squares[e]);
      const cosine = this.dihedralCosine(e);
      const key = angleKey(sine, cosine);
      counts[bins.binOf(key)]++;
      if (key < least) {
        least = key;
        leastSine = sine;
        leastCosine = cosine;
      }
      if (key > most) {
        most = key;
        mostSine = sine;
        mostCosine = cosine;
      }
    }
    summary.addExtremes(t, angle(leastSine, leastCosine), angle(mostSine, mostCosine));
  }

  /** The measures that are one ratio for a tet. `size` is the determinant's magnitude, and not zero. */
  private ratio(name: Measure, size: number): number {
    const { squares: s, determinant } = this;
    const edgeSum = s[0] + s[1] + s[2] + s[3] + s[4] + s[5];
    // Four times the squared area of each face.
    const a = this.dot(0, 0);
    const b = this.dot(1, 1);
    const c = this.dot(2, 2);
    const d = this.dot(3, 3);
    switch (name) {
      case 'radiusRatio':
        return (
          (3 * determinant) /
          (Math.sqrt(a) + Math.sqrt(b) + Math.sqrt(c) + Math.sqrt(d)) /
          this.circumradius()
        );
      case 'radiusEdge':
        return this.circumradius() / Math.sqrt(Math.min(s[0], s[1], s[2], s[3], s[4], s[5]));
      case 'aspectRatio':
        return (
          Math.sqrt(Math.max(s[0], s[1], s[2], s[3], s[4], s[5]) * Math.max(a, b, c, d)) / size
        );
      case 'condition':
        return Math.sqrt(edgeSum * (a + b + c + d)) / (6 * size);
      default: {
        // With S the map from the regular tet of unit edge, |S|² is half the edge sum and det S is √2 × determinant.
        const amips = edgeSum / 2 / Math.cbrt(2 * size * size);
        if (name === 'meanRatio') return (3 * Math.sign(determinant)) / amips;
        return determinant > 0 ? amips : Infinity;
      }
    }
  }

  /** The cosine of the angle at an edge, times the lengths of the normals. Its faces are those opposite the ends of the edge across. */
  private dihedralCosine(edge: number): number {
    return -this.dot(EDGE_STARTS[5 - edge], EDGE_ENDS[5 - edge]);
  }

  /** The dot product of the normals of two faces. */
  private dot(i: number, j: number): number {
    const n = this.normals;
    return n[3 * i] * n[3 * j] + n[3 * i + 1] * n[3 * j + 1] + n[3 * i + 2] * n[3 * j + 2];
  }

  private circumradius(): number {
    const { squares: s, normals: n } = this;
    const x = s[0] * n[3] + s[1] * n[6] + s[2] * n[9];
    const y = s[0] * n[4] + s[1] * n[7] + s[2] * n[10];
    const z = s[0] * n[5] + s[1] * n[8] + s[2] * n[11];
    return Math.sqrt(square(x, y, z)) / Math.abs(2 * this.determinant);
  }

  /** The denominator of Van Oosterom and Strackee's formula, with dot products from the edge lengths. */
  private solidAngleCosine(v: number): number {
    const s = this.squares;
    const e = VERTEX_EDGES[3 * v];
    const f = VERTEX_EDGES[3 * v + 1];
    const g = VERTEX_EDGES[3 * v + 2];
    const a = Math.sqrt(s[e]);
    const b = Math.sqrt(s[f]);
    const c = Math.sqrt(s[g]);
    return (
      a * b * c +
      (a * (s[f] + s[g] - s[5 - e]) + b * (s[e] + s[g] - s[5 - f]) + c * (s[e] + s[f] - s[5 - g])) /
        2
    );
  }
}

function square(x: number, y: number, z: number): number {
  return x * x + y * y + z * z;
}

/** The angle in degrees with the given sine and cosine, up to a common factor. */
function angle(sine: number, cosine: number): number {
  if (sine === 0) return cosine < 0 ? 180 : 0;
  return 90 - DEGREES * Math.atan(cosine / sine);
}

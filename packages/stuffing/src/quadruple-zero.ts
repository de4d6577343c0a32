import { orient } from '@tetkit/core';
import { cos } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import type { Lattice } from '@tetkit/lattice';
import { CUBE_TETS, pointNear, pointPosition, signOf } from '@tetkit/lattice/internal';
import type { AngleRange } from '@tetkit/stencils';

/** The verdicts on a lattice tet whose four vertices all lie on the surface. */
export const Verdict = { misshapen: 0, outside: 1, inside: 2 } as const;

const FACES = [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1];

/** Whether the tet on four points is positive, with the cosines of its dihedral angles in a range. */
function isWellShaped(
  p: Float64Array,
  normals: Float64Array,
  lowest: number,
  highest: number,
): boolean {
  if (orient(p, 0, 1, 2, 3) <= 0) return false;
  for (let at = 0; at < 12; at += 3) {
    const a = 3 * FACES[at];
    const b = 3 * FACES[at + 1];
    const c = 3 * FACES[at + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    normals[at] = x / length;
    normals[at + 1] = y / length;
    normals[at + 2] = z / length;
    for (let other = 0; other < at; other += 3) {
      const cosine =
        -(x * normals[other] + y * normals[other + 1] + z * normals[other + 2]) / length;
      if (!(cosine >= lowest && cosine <= highest)) return false;
    }
  }
  return true;
}

/**
 * Returns the heuristic of section 3.1.4 for tet `tet` of the cube at (x, y, z) within `block`.
 * With no `dihedral` range, the tet's shape is not looked at.
 */
export function quadrupleZeroJudge(
  sampler: Sampler,
  lattice: Lattice,
  dihedral: AngleRange | null,
): (block: number, x: number, y: number, z: number, tet: number) => number {
  const { neighbours, signs } = lattice;
  const [highest, lowest] = (dihedral ?? [0, 180]).map((degrees) => cos((degrees * Math.PI) / 180));
  const corners = new Float64Array(12);
  const normals = new Float64Array(12);
  const centroid = new Float64Array(3);
  const sign = new Int8Array(1);
  return (block, x, y, z, tet) => {
    const vertices = CUBE_TETS[tet];
    let adjoining = 0;
    for (let v = 0; v < 4; v++) {
      const own = vertices[v];
      const c = vertices[v ^ 2];
      const d = vertices[v ^ 3];
      pointPosition(
        lattice,
        pointNear(neighbours, block, x + own[0], y + own[1], z + own[2]),
        corners,
        3 * v,
      );
      // Across the face opposite v lies v's image in the middle of the long edge that the face has.
      const across = pointNear(
        neighbours,
        block,
        x + c[0] + d[0] - own[0],
        y + c[1] + d[1] - own[1],
        z + c[2] + d[2] - own[2],
      );
      if (signOf(signs, across) < 0) adjoining++;
    }
    if (dihedral && !isWellShaped(corners, normals, lowest, highest)) return Verdict.misshapen;
    if (adjoining === 0 || adjoining === 4) {
      return adjoining === 4 ? Verdict.inside : Verdict.outside;
    }
    for (let k = 0; k < 3; k++) {
      centroid[k] = (corners[k] + corners[3 + k] + corners[6 + k] + corners[9 + k]) / 4;
    }
    sampler.signs(centroid, 1, sign);
    return sign[0] <= 0 ? Verdict.inside : Verdict.outside;
  };
}

import { orient } from '@tetkit/core';
import { cos } from '@tetkit/core/internal';
import type { Sampler } from '@tetkit/fields';
import { CUBE_TETS, pointPosition, type BlockHalo, type Lattice } from '@tetkit/lattice';
import type { AngleRange } from '@tetkit/stencils';
import { cubeTables, haloStep } from './cube-tables.js';

/** The verdicts on a lattice tet whose four vertices all lie on the surface. */
export const Verdict = { misshapen: 0, outside: 1, inside: 2 } as const;

/** The faces of a positive tet, counter-clockwise from outside. */
const FACES = [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1];

/** Whether the tet on four points is positive, with the cosines of its dihedral angles in a range. `normals` is scratch. */
function isWellShaped(
  p: Float64Array,
  normals: Float64Array,
  lowest: number,
  highest: number,
): boolean {
  if (orient(p, 0, 1, 2, 3) <= 0) return false;
  for (let at = 0; at < 12; at += 3) {
    // The normal of one face.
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

    // Its angles with the faces before it.
    for (let other = 0; other < at; other += 3) {
      const cosine =
        -(x * normals[other] + y * normals[other + 1] + z * normals[other + 2]) / length;
      if (!(cosine >= lowest && cosine <= highest)) return false;
    }
  }
  return true;
}

/**
 * For each vertex of each tet of a cube, the step in a halo to the far vertex of the tet across the
 * opposite face. That is the vertex's image in the middle of the face's long edge.
 */
function stepsAcross(): Int32Array {
  const images = CUBE_TETS.flatMap((tet) =>
    tet.map((own, v) => own.map((x, axis) => tet[v ^ 2][axis] + tet[v ^ 3][axis] - x)),
  );
  return Int32Array.from(images, haloStep);
}

/**
 * Returns the heuristic of section 3.1.4, for a tet of the cube at `place` in the halo of `block`, whose
 * signs must have been gathered. With no `dihedral` range, the tet's shape is not looked at.
 */
export function quadrupleZeroJudge(
  sampler: Sampler,
  lattice: Lattice,
  halo: BlockHalo,
  dihedral: AngleRange | null,
): (block: number, place: number, tet: number) => number {
  const { steps } = cubeTables();
  const across = stepsAcross();
  const [highest, lowest] = (dihedral ?? [0, 180]).map((degrees) => cos((degrees * Math.PI) / 180));
  const corners = new Float64Array(12);
  const normals = new Float64Array(12);
  const centroid = new Float64Array(3);
  const sign = new Int8Array(1);
  return (block, place, tet) => {
    let adjoining = 0;
    for (let v = 0; v < 4; v++) {
      pointPosition(lattice, halo.pointAt(block, place + steps[4 * tet + v]), corners, 3 * v);
      if (halo.signs[place + across[4 * tet + v]] < 0) adjoining++;
    }
    if (dihedral && !isWellShaped(corners, normals, lowest, highest)) return Verdict.misshapen;

    // With output tets on all its faces it fills a hole, and with none it would stand alone.
    if (adjoining === 4) return Verdict.inside;
    if (adjoining === 0) return Verdict.outside;

    // Otherwise the field at its centroid decides.
    for (let k = 0; k < 3; k++) {
      centroid[k] = (corners[k] + corners[3 + k] + corners[6 + k] + corners[9 + k]) / 4;
    }
    sampler.signs(centroid, 1, sign);
    return sign[0] <= 0 ? Verdict.inside : Verdict.outside;
  };
}

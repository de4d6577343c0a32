import { standardMesh, type TetMesh, type TetMeshLike, type Warning } from '@tetkit/core';
import { describePlace, pickRows } from '@tetkit/core/internal';
import { measureTets } from './measure-tets.js';

/** A dihedral angle under this many degrees is poor. */
export const POOR_ANGLE = 10;
/** A little under the squared cosine of that angle, so that the quick test lets no poor tet pass. */
const SQUARED_COSINE = 0.9698;

/** A tet with a dihedral angle under {@link POOR_ANGLE}. */
export interface PoorTet {
  /** Its index. */
  tet: number;
  /** Its least dihedral angle, in degrees. */
  least: number;
}

/** Whether two faces meet at a poor angle, from the dot product of their outward normals and their squared lengths. */
function isSharp(product: number, first: number, second: number): boolean {
  return product < 0 && product * product > SQUARED_COSINE * first * second;
}

/** The tets that may have a poor angle. This is written out and takes no root, since it sees millions of tets. */
function findSuspects({ points, tets }: TetMesh): Int32Array {
  const suspects: number[] = [];
  for (let at = 0; at < tets.length; at += 4) {
    const a = 3 * tets[at];
    const b = 3 * tets[at + 1];
    const c = 3 * tets[at + 2];
    const d = 3 * tets[at + 3];
    const ux = points[b] - points[a];
    const uy = points[b + 1] - points[a + 1];
    const uz = points[b + 2] - points[a + 2];
    const vx = points[c] - points[a];
    const vy = points[c + 1] - points[a + 1];
    const vz = points[c + 2] - points[a + 2];
    const wx = points[d] - points[a];
    const wy = points[d + 1] - points[a + 1];
    const wz = points[d + 2] - points[a + 2];
    // The normals p, q and r of the faces opposite b, c and d, scaled so that products of four cannot underflow.
    const scale = 1 / (ux * ux + uy * uy + uz * uz);
    const px = scale * (vy * wz - vz * wy);
    const py = scale * (vz * wx - vx * wz);
    const pz = scale * (vx * wy - vy * wx);
    const qx = scale * (wy * uz - wz * uy);
    const qy = scale * (wz * ux - wx * uz);
    const qz = scale * (wx * uy - wy * ux);
    const rx = scale * (uy * vz - uz * vy);
    const ry = scale * (uz * vx - ux * vz);
    const rz = scale * (ux * vy - uy * vx);
    const pp = px * px + py * py + pz * pz;
    const qq = qx * qx + qy * qy + qz * qz;
    const rr = rx * rx + ry * ry + rz * rz;
    const pq = px * qx + py * qy + pz * qz;
    const pr = px * rx + py * ry + pz * rz;
    const qr = qx * rx + qy * ry + qz * rz;
    // The fourth normal, s, is minus their sum.
    const ps = -(pp + pq + pr);
    const qs = -(pq + qq + qr);
    const rs = -(pr + qr + rr);
    const ss = -(ps + qs + rs);
    const isSuspect =
      isSharp(pq, pp, qq) ||
      isSharp(pr, pp, rr) ||
      isSharp(qr, qq, rr) ||
      isSharp(ps, pp, ss) ||
      isSharp(qs, qq, ss) ||
      isSharp(rs, rr, ss);
    if (isSuspect) suspects.push(at / 4);
  }
  return Int32Array.from(suspects);
}

/**
 * The tets with a dihedral angle under {@link POOR_ANGLE}, worst first. It is far quicker than a report.
 *
 * @example
 * ```ts
 * import { findPoorTets } from '@tetkit/quality';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0.05); // A nearly flat tet.
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const [{ tet, least }] = findPoorTets(mesh);
 * console.log(tet, least.toFixed(1)); // 0 4.0
 * ```
 */
export function findPoorTets(mesh: TetMeshLike): PoorTet[] {
  const { points, tets } = standardMesh(mesh);
  const suspects = findSuspects({ points, tets });
  if (suspects.length === 0) return [];
  const angles = measureTets({ points, tets: pickRows(tets, 4, suspects) }, 'dihedral');
  return Array.from(suspects, (tet, n) => ({
    tet,
    least: Math.min(...angles.subarray(6 * n, 6 * n + 6)),
  }))
    .filter(({ least }) => least < POOR_ANGLE)
    .sort((a, b) => a.least - b.least);
}

/**
 * The warning `poor-angles`, with the count, the worst angle and its place, if a mesh has such tets.
 *
 * @param remedy - What the reader can do about them.
 *
 * @example
 * ```ts
 * import { poorAnglesWarning } from '@tetkit/quality';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0.05); // A nearly flat tet.
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * console.log(poorAnglesWarning(mesh)?.code); // poor-angles
 * ```
 */
export function poorAnglesWarning(
  given: TetMeshLike,
  remedy = 'improve can raise them',
): Warning | undefined {
  const mesh = standardMesh(given);
  const poor = findPoorTets(mesh);
  if (poor.length === 0) return undefined;
  const [{ tet, least }] = poor;
  const place = describePlace(mesh.points, mesh.tets.subarray(4 * tet, 4 * tet + 4));
  const amount = `${poor.length.toLocaleString('en-US')} ${poor.length === 1 ? 'tet' : 'tets'}`;
  // Rounding to the nearest could show the limit itself.
  const worst = `${Math.floor(100 * least) / 100}° at ${place}`;
  return {
    code: 'poor-angles',
    message: `${amount} with a dihedral angle under ${POOR_ANGLE}°, down to ${worst}; ${remedy}`,
  };
}

import { triangleAcross, type Layer } from './layer.js';

/** A longer walk costs more than a search of the hierarchy. */
const MAX_STEPS = 12;

/** The side opposite the corner with the least weight. */
function sideToLeaveBy(first: number, second: number, third: number): number {
  if (third < first && third < second) return 0;
  return first < second ? 1 : 2;
}

/** A triangle that a point lies over, within its tolerance, found by walking from `start` towards the point; or -1. */
export function walkUnder(
  { corners, across, tolerances }: Layer,
  point: Float64Array,
  start: number,
): number {
  let t = start;
  let last = -1;
  for (let step = 0; step < MAX_STEPS && t >= 0; step++) {
    const at = 9 * t;
    const px = point[0] - corners[at];
    const py = point[1] - corners[at + 1];
    const pz = point[2] - corners[at + 2];
    const ux = corners[at + 3] - corners[at];
    const uy = corners[at + 4] - corners[at + 1];
    const uz = corners[at + 5] - corners[at + 2];
    const vx = corners[at + 6] - corners[at];
    const vy = corners[at + 7] - corners[at + 1];
    const vz = corners[at + 8] - corners[at + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const nn = nx * nx + ny * ny + nz * nz;
    const mx = ny * pz - nz * py;
    const my = nz * px - nx * pz;
    const mz = nx * py - ny * px;
    // The weights of the corners, times nn.
    const second = mx * vx + my * vy + mz * vz;
    const third = -(mx * ux + my * uy + mz * uz);
    const first = nn - second - third;
    if (first >= 0 && second >= 0 && third >= 0) {
      const height = px * nx + py * ny + pz * nz;
      return height * height < tolerances[t] * tolerances[t] * nn ? t : -1;
    }
    const link = across[3 * t + sideToLeaveBy(first, second, third)];
    const next = link < 0 ? -1 : triangleAcross(link);
    if (next === last) break;
    last = t;
    t = next;
  }
  return -1;
}

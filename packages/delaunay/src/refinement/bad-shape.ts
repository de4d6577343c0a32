import { ROUNDING } from './lattices.js';

/** The squared cosine of 30°. */
const SHARPEST = 0.75 * (1 + ROUNDING);
/** The squared cosine of 135°. */
const BLUNTEST = 0.5 * (1 + ROUNDING);

const normals = /* @__PURE__ */ new Float64Array(12);

/** Whether a tet, given by twelve coordinates, has a dihedral angle outside 30°–135°, or an edge shorter than `shortest`. */
export function isBadlyShaped(corners: Float64Array, shortest: number): boolean {
  const unit = 1 / shortest;
  for (let face = 0; face < 4; face++) {
    const a = 3 * (face ^ 1);
    const b = 3 * (face ^ 2);
    const c = 3 * (face ^ 3);
    const ux = (corners[b] - corners[a]) * unit;
    const uy = (corners[b + 1] - corners[a + 1]) * unit;
    const uz = (corners[b + 2] - corners[a + 2]) * unit;
    const vx = (corners[c] - corners[a]) * unit;
    const vy = (corners[c + 1] - corners[a + 1]) * unit;
    const vz = (corners[c + 2] - corners[a + 2]) * unit;
    const leastSquare = Math.min(
      ux * ux + uy * uy + uz * uz,
      vx * vx + vy * vy + vz * vz,
      (ux - vx) ** 2 + (uy - vy) ** 2 + (uz - vz) ** 2,
    );
    if (leastSquare < 1 - ROUNDING) return true;

    // The angles between this face and each earlier one.
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    normals[3 * face] = x / length;
    normals[3 * face + 1] = y / length;
    normals[3 * face + 2] = z / length;
    for (let at = 0; at < 3 * face; at += 3) {
      const cosine = -(x * normals[at] + y * normals[at + 1] + z * normals[at + 2]) / length;
      if (!(cosine * cosine <= (cosine > 0 ? SHARPEST : BLUNTEST))) return true;
    }
  }
  return false;
}

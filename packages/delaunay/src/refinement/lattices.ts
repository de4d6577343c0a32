/*
 * The nested lattices of Labelle 2007, section 1.3, from fine to coarse. Label 2k is the simple cubic
 * lattice of spacing 2^k, and 2k + 1 the body-centred one among its points, of cube width 2^(k+1).
 */

/** Lattice tets sit exactly on the thresholds of the algorithms, so a radius must pass one by this share. */
export const ROUNDING = 1e-9;

/** The powers of two from 2^-256 on. */
const POWERS = /* @__PURE__ */ Float64Array.from({ length: 512 }, (_, at) => 2 ** (at - 256));

/** The spacing of the simple cubic lattice that a label's points are in. */
export function spacingOf(label: number): number {
  return POWERS[256 + (label >> 1)];
}

/** The radius of the largest ball with no point inside it (Proposition 2). */
export function emptyRadius(label: number): number {
  return (spacingOf(label) * Math.sqrt(label & 1 ? 5 : 3)) / 2;
}

/** Half the side of a forbidden region, in spacings (Definition 8). */
export const SIGMA = (2 + Math.sqrt(6)) / 4;
/** Half the diagonal of a forbidden region, in spacings. */
export const RHO = Math.sqrt(3) * SIGMA;

/** The coarsest lattice that has a point in every ball of this radius, with `safety` spacings to spare (Algorithm 2). */
export function coarsestWithin(radius: number, safety: number): number {
  let label = 2 * Math.ceil(Math.log2(radius)) + 3;
  while (emptyRadius(label) + safety * spacingOf(label) >= radius) label--;
  return label;
}

/** Whether a lattice has the point with these coordinates, in spacings. In a body-centred one they are all even or all odd. */
function isMember(label: number, i: number, j: number, k: number): boolean {
  return (label & 1 & ((i ^ j) | (j ^ k))) === 0;
}

/** Finds the point of a lattice that is nearest to a target, among those within `reach` that pass a test. */
export function findLatticePoint(
  label: number,
  target: Float64Array,
  reach: number,
  passes: (x: number, y: number, z: number) => boolean,
  out: Float64Array,
): boolean {
  const spacing = spacingOf(label);
  const x = target[0] / spacing;
  const y = target[1] / spacing;
  const z = target[2] / spacing;
  // The margin covers the rounding of the target, which grows with its distance from the origin.
  const range = reach / spacing + 1e-6 + 1e-15 * (Math.abs(x) + Math.abs(y) + Math.abs(z));
  let least = range * range;
  let found = false;
  for (let i = Math.ceil(x - range); i <= x + range; i++) {
    for (let j = Math.ceil(y - range); j <= y + range; j++) {
      for (let k = Math.ceil(z - range); k <= z + range; k++) {
        const distance = (i - x) * (i - x) + (j - y) * (j - y) + (k - z) * (k - z);
        if (distance >= least || !isMember(label, i, j, k)) continue;
        if (!passes(i * spacing, j * spacing, k * spacing)) continue;
        least = distance;
        found = true;
        // Adding zero turns -0 into 0.
        out[0] = i * spacing + 0;
        out[1] = j * spacing + 0;
        out[2] = k * spacing + 0;
      }
    }
  }
  return found;
}

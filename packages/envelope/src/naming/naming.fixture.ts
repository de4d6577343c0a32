import { boxTriangles } from '@tetkit/surface/fixtures';

export const BEAM = boxTriangles([0, 0, 0], [10, 2, 1]);

/** Options with a rule for each entry of an object. */
export const rules = (entries) => ({
  patches: Object.entries(entries).map(([name, where]) => ({ name, where })),
});

/** The side of a cone along z, from one radius at 0 to another at 4, with n facets; and its ends, if it is closed. */
export function tubeTriangles(n, bottom, top, isClosed) {
  const at = (k, radius, z) => {
    const angle = (2 * Math.PI * (k % n)) / n;
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  };
  return Array.from({ length: n }, (_, k) => {
    const [a, b, c, d] = [at(k, bottom, 0), at(k + 1, bottom, 0), at(k + 1, top, 4), at(k, top, 4)];
    const ends = [
      [[0, 0, 0], b, a],
      [[0, 0, 4], d, c],
    ];
    return [[a, b, c], [a, c, d], ...(isClosed ? ends : [])];
  }).flat();
}

/** The area of a regular polygon in a circle. */
export const polygonArea = (n, radius) => (n / 2) * radius ** 2 * Math.sin((2 * Math.PI) / n);

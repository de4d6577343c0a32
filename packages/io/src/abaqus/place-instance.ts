import { cos, sin } from '@tetkit/core/internal';

/**
 * Moves points, in place, as the data lines of an *INSTANCE say. Their numbers are a translation, two
 * points on an axis, and the degrees to turn about it afterwards; those that are missing are 0.
 */
export function placeInstance(points: Float64Array, numbers: number[]): void {
  const vectorAt = (at: number): number[] => [0, 1, 2].map((k) => numbers[at + k] ?? 0);
  const shift = vectorAt(0);
  const from = vectorAt(3);
  const direction = vectorAt(6).map((x, k) => x - from[k]);
  const degrees = numbers[9] ?? 0;

  const length = Math.sqrt(direction.reduce((sum, x) => sum + x * x, 0));
  const axis = direction.map((x) => x / (length || 1));
  const angle = length > 0 ? (degrees * Math.PI) / 180 : 0;
  const cosine = cos(angle);
  const sine = sin(angle);
  // Rodrigues' formula.
  for (let at = 0; at < points.length; at += 3) {
    const p = [0, 1, 2].map((k) => points[at + k] + shift[k] - from[k]);
    const along = (1 - cosine) * (p[0] * axis[0] + p[1] * axis[1] + p[2] * axis[2]);
    for (let k = 0; k < 3; k++) {
      const cross = axis[(k + 1) % 3] * p[(k + 2) % 3] - axis[(k + 2) % 3] * p[(k + 1) % 3];
      points[at + k] = from[k] + cosine * p[k] + along * axis[k] + sine * cross;
    }
  }
}

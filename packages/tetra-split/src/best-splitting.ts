import { orient } from '@tetkit/core';

/** The cube of the mean ratio, up to a factor, with the sign of the volume. It orders tets as the mean ratio does. */
function merit(points: Float64Array, a: number, b: number, c: number, d: number): number {
  let squares = 0;
  for (let k = 0; k < 3; k++) {
    const p = points[3 * a + k];
    const q = points[3 * b + k];
    const r = points[3 * c + k];
    const s = points[3 * d + k];
    squares +=
      (p - q) * (p - q) +
      (p - r) * (p - r) +
      (p - s) * (p - s) +
      (q - r) * (q - r) +
      (q - s) * (q - s) +
      (r - s) * (r - s);
  }
  const volume = orient(points, a, b, c, d);
  return volume === 0 ? 0 : volume / squares / Math.sqrt(squares);
}

/** The splitting whose worst tet is best (Dompierre et al. 1999, section 7.2). The faces are the same in all. */
export function bestSplitting(
  choices: Uint8Array[],
  points: Float64Array,
  cells: Int32Array,
  start: number,
): Uint8Array {
  let best = choices[0];
  let highest = -Infinity;
  for (const choice of choices) {
    let worst = Infinity;
    for (let at = 0; at < choice.length && worst > highest; at += 4) {
      worst = Math.min(
        worst,
        merit(
          points,
          cells[start + choice[at]],
          cells[start + choice[at + 1]],
          cells[start + choice[at + 2]],
          cells[start + choice[at + 3]],
        ),
      );
    }
    if (worst <= highest) continue;
    best = choice;
    highest = worst;
  }
  return best;
}

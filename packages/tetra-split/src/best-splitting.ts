import { roundedOrient } from '@tetkit/core/internal';

/** One way to fill a cell with tets. */
export interface Splitting {
  /** Four corners of the cell for each tet. */
  corners: ArrayLike<number>;
  /** That of its worst tet: positive if none is flat or inverted. */
  merit: number;
  /** The share of each corner in the Steiner point, if it has one. */
  weights?: number[];
}

/** The cube of the mean ratio, up to a factor, with the sign of the volume. It orders tets as the mean ratio does. */
function merit(points: Float64Array, a: number, b: number, c: number, d: number): number {
  let squares = 0;
  for (let k = 0; k < 3; k++) {
    const p = points[3 * a + k];
    const q = points[3 * b + k] - p;
    const r = points[3 * c + k] - p;
    const s = points[3 * d + k] - p;
    // The sum of the squares of the six differences.
    squares += 4 * (q * q + r * r + s * s) - (q + r + s) * (q + r + s);
  }
  const volume = roundedOrient(points, a, b, c, d);
  return volume === 0 ? 0 : volume / squares / Math.sqrt(squares);
}

/** The choice whose worst tet is best (Dompierre et al. 1999, section 7.2). With no choice, the merit is -Infinity. */
export function bestSplitting(choices: ArrayLike<number>[], points: Float64Array): Splitting {
  const best = { corners: choices[0], merit: -Infinity };
  for (const tets of choices) {
    let worst = Infinity;
    for (let at = 0; at < tets.length && worst > best.merit; at += 4) {
      worst = Math.min(worst, merit(points, tets[at], tets[at + 1], tets[at + 2], tets[at + 3]));
    }
    if (worst <= best.merit) continue;
    best.corners = tets;
    best.merit = worst;
  }
  return best;
}

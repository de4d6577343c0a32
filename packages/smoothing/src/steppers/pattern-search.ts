import { cos, crossOf, dot3, normalize3, sin } from '@tetkit/core/internal';
import type { Star, Stepper } from '@tetkit/editing';

/** The effort of the search for one vertex. */
const SEARCH = {
  /** The first step, as a share of the lowest altitude, so that it cannot invert a tet (Bridson et al., section 8). */
  firstStep: 0.05,
  /** How often all directions may fail, each time halving the step, before the search ends (section 8). */
  strikes: 4,
  /** What a step grows by if the direction that last gained does so again. It saves evaluations on a long way. Found by trial. */
  growth: 1.5,
  /** The most moves. It bounds the time for a vertex that gains a little each time. */
  maxMoves: 24,
  /** A smaller gain in rating is not worth a move, which would give all the neighbours another turn. */
  leastGain: 1e-4,
} as const;

/** The cosine and sine of each fifth of a turn. */
const FIFTHS = /* @__PURE__ */ [0, 1, 2, 3, 4].map((n) => [
  cos(0.4 * Math.PI * n),
  sin(0.4 * Math.PI * n),
]);

/** The worst rating in a star as the mesh's points now are. It stops at the first that is not above `bound`. */
function worstRating({ link, editor }: Star, bound: number): number {
  let least = Infinity;
  for (let at = 0; at < link.length && least > bound; at += 4) {
    least = Math.min(least, editor.rateTet(link.data[at + 3]));
  }
  return least;
}

/**
 * Raises the worst rating, in any metric, by trying a fixed pattern of directions: the seven of a pentagonal
 * bipyramid, or its five in a wall (Bridson et al., section 8). The vertex is put at each trial point, and back at the end.
 */
export class PatternSearch implements Stepper {
  private readonly directions = new Float64Array(21);
  /** The bipyramid's axis, and two unit vectors across it. */
  private readonly frame = new Float64Array(9);
  private readonly home = new Float64Array(3);
  private readonly normal = new Float64Array(3);

  findStep(star: Star, step: Float64Array): boolean {
    const { directions, home } = this;
    const { points } = star.editor.mesh;
    const at = 3 * star.vertex;
    const count = this.setDirections(star);
    const first = worstRating(star, -Infinity);
    let best = first;
    let length = SEARCH.firstStep * this.lowestAltitude(star);
    let direction = 0;
    let strikes = 0;
    step.fill(0);
    for (let k = 0; k < 3; k++) home[k] = points[at + k];

    for (let moves = 0; moves < SEARCH.maxMoves && strikes < SEARCH.strikes; moves++) {
      // Go round the directions, from the one that last gained, until one gains.
      let failed = 0;
      while (failed < count) {
        for (let k = 0; k < 3; k++) {
          points[at + k] = home[k] + step[k] + length * directions[3 * direction + k];
        }
        const found = worstRating(star, best);
        if (found > best) {
          best = found;
          for (let k = 0; k < 3; k++) step[k] += length * directions[3 * direction + k];
          break;
        }
        failed++;
        direction = (direction + 1) % count;
      }
      if (failed === 0) length *= SEARCH.growth;
      if (failed === count) {
        strikes++;
        length /= 2;
      }
    }
    for (let k = 0; k < 3; k++) points[at + k] = home[k];
    return best > first + SEARCH.leastGain;
  }

  /** Writes the directions that the vertex may take, and returns their number. */
  private setDirections({ axis, freedom }: Star): number {
    const { directions, frame } = this;
    frame.fill(0);
    if (freedom === 3) frame[2] = 1;
    else frame.set(axis);
    this.completeFrame();

    let count = 0;
    if (freedom > 1) {
      for (const [cosine, sine] of FIFTHS) {
        for (let k = 0; k < 3; k++) {
          directions[3 * count + k] = cosine * frame[3 + k] + sine * frame[6 + k];
        }
        count++;
      }
    }
    if (freedom !== 2) {
      for (let k = 0; k < 3; k++) {
        directions[3 * count + k] = -frame[k];
        directions[3 * count + 3 + k] = frame[k];
      }
      count += 2;
    }
    return count;
  }

  /** Adds the two vectors across the frame's axis, starting from a coordinate axis that is well away from it. */
  private completeFrame(): void {
    const { frame } = this;
    const across = Math.abs(frame[0]) < 0.6 ? 0 : 1;
    for (let k = 0; k < 3; k++) frame[3 + k] = (k === across ? 1 : 0) - frame[across] * frame[k];
    normalize3(frame, 3);
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      frame[6 + k] = frame[i] * frame[3 + j] - frame[j] * frame[3 + i];
    }
  }

  /** The least height of the vertex above the far face of any of its tets. */
  private lowestAltitude({ corners, count }: Star): number {
    const { normal } = this;
    let least = Infinity;
    for (let n = 0; n < count; n++) {
      const size = crossOf(corners, 3 * n, 3 * n + 1, 3 * n + 2, normal);
      least = Math.min(least, Math.abs(dot3(corners, 9 * n, normal, 0)) / size);
    }
    return least;
  }
}

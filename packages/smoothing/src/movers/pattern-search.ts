import { cos, normalize3, sin } from '@tetkit/core/internal';
import type { Star } from '../workpiece/star.js';
import type { Stepper } from './mover.js';

/** The first step, as a share of the lowest altitude; and how often a step may fail and be halved. */
const FIRST_STEP = 0.05;
const STRIKES = 4;
const MAX_MOVES = 24;
const FIFTHS = /* @__PURE__ */ [0, 1, 2, 3, 4].map((n) => [
  cos(0.4 * Math.PI * n),
  sin(0.4 * Math.PI * n),
]);

/**
 * Raises the worst of any score by trying a fixed pattern of directions: the seven of a pentagonal
 * bipyramid, or its five in a wall (Bridson et al., section 8).
 */
export class PatternSearch implements Stepper {
  private readonly directions = new Float64Array(21);
  private readonly frame = new Float64Array(9);
  private readonly home = new Float64Array(3);
  private readonly score: (star: Star, bound: number) => number;

  /** @param score - Of the star as the mesh's points now are. It may stop as soon as it is known not to pass `bound`. */
  constructor(score = worstRating) {
    this.score = score;
  }

  propose(star: Star, step: Float64Array): boolean {
    const { directions, home } = this;
    const { points } = star.work.mesh;
    const at = 3 * star.vertex;
    const count = this.setDirections(star);
    const first = this.score(star, -Infinity);
    let best = first;
    let length = FIRST_STEP * lowestAltitude(star);
    step.fill(0);
    for (let k = 0; k < 3; k++) home[k] = points[at + k];
    for (let strikes = 0, moves = 0, lead = 0; strikes < STRIKES && moves < MAX_MOVES; moves++) {
      let tried = 0;
      for (; tried < count; tried++, lead = (lead + 1) % count) {
        for (let k = 0; k < 3; k++) {
          points[at + k] = home[k] + step[k] + length * directions[3 * lead + k];
        }
        const found = this.score(star, best);
        if (!(found > best)) continue;
        best = found;
        for (let k = 0; k < 3; k++) step[k] += length * directions[3 * lead + k];
        break;
      }
      if (tried === count) strikes++;
      length *= tried === count ? 0.5 : tried === 0 ? 1.5 : 1;
    }
    for (let k = 0; k < 3; k++) points[at + k] = home[k];
    return best > first + 1e-4;
  }

  private setDirections({ axis, freedom }: Star): number {
    const { directions, frame } = this;
    frame.fill(0);
    if (freedom === 3) frame[2] = 1;
    else frame.set(axis);
    const across = Math.abs(frame[0]) < 0.6 ? 0 : 1;
    for (let k = 0; k < 3; k++) frame[3 + k] = (k === across ? 1 : 0) - frame[across] * frame[k];
    normalize3(frame, 3);
    for (let k = 0; k < 3; k++) {
      frame[6 + k] =
        frame[(k + 1) % 3] * frame[3 + ((k + 2) % 3)] -
        frame[(k + 2) % 3] * frame[3 + ((k + 1) % 3)];
    }
    let count = 0;
    for (; count < 5 && freedom > 1; count++) {
      for (let k = 0; k < 3; k++) {
        directions[3 * count + k] =
          FIFTHS[count][0] * frame[3 + k] + FIFTHS[count][1] * frame[6 + k];
      }
    }
    for (let sense = -1; sense <= 1 && freedom !== 2; sense += 2, count++) {
      for (let k = 0; k < 3; k++) directions[3 * count + k] = sense * frame[k];
    }
    return count;
  }
}

function worstRating({ link, work }: Star, bound: number): number {
  let least = Infinity;
  for (let at = 3; at < link.length && least > bound; at += 4) {
    least = Math.min(least, work.rateTet(link.data[at]));
  }
  return least;
}

function lowestAltitude({ corners: p, count }: Star): number {
  let least = Infinity;
  for (let at = 0; at < 9 * count; at += 9) {
    const ux = p[at + 3] - p[at];
    const uy = p[at + 4] - p[at + 1];
    const uz = p[at + 5] - p[at + 2];
    const vx = p[at + 6] - p[at];
    const vy = p[at + 7] - p[at + 1];
    const vz = p[at + 8] - p[at + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    least = Math.min(
      least,
      Math.abs(p[at] * nx + p[at + 1] * ny + p[at + 2] * nz) /
        Math.sqrt(nx * nx + ny * ny + nz * nz),
    );
  }
  return least;
}

import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';

/** What a search makes of a part of a tet. */
export const Verdict = {
  /** The part has what is sought. */
  found: 0,
  /** It has not. */
  clear: 1,
  /** Its halves may tell. */
  undecided: 2,
  /** Nothing was seen, and halving it further is not worth the time. */
  blind: 3,
} as const;

/** The part of a tet that a judge is shown. */
export interface Part {
  /** How many bisections made it. */
  depth: number;
  centroid: Float64Array;
  /** The distance from the centroid to its farthest corner. */
  radius: number;
  /** Its box, which the judge may overwrite. */
  box: Float64Array;
}

/** Ten bisections make a part about a tenth as wide. */
const MAX_DEPTH = 10;

/** From a place to the corner whose x is at `at`. */
export function squaredDistanceTo(place: Float64Array, corners: Float64Array, at: number): number {
  const x = corners[at] - place[0];
  const y = corners[at + 1] - place[1];
  const z = corners[at + 2] - place[2];
  return x * x + y * y + z * z;
}

/** Branch and bound over a tet, by bisecting longest edges. */
export class TetSearch {
  /** The corners of the part at each depth, twelve numbers for each. */
  private readonly corners = new Float64Array(12 * (MAX_DEPTH + 1));
  private readonly part: Part = {
    depth: 0,
    centroid: new Float64Array(3),
    radius: 0,
    box: new Float64Array(6),
  };

  /** For a tet given by twelve coordinates: `found` if some part is, `clear` if all are, and else the verdict on a part that is neither. */
  search(tet: Float64Array, judge: (part: Part) => number): number {
    for (let at = 0; at < 12; at++) this.corners[at] = tet[at];
    return this.searchPart(0, judge);
  }

  private searchPart(depth: number, judge: (part: Part) => number): number {
    const verdict = judge(this.describe(depth));
    if (verdict !== Verdict.undecided || depth === MAX_DEPTH) return verdict;
    const edge = this.longestEdge(depth);
    for (let at = 12 * depth; at < 12 * depth + 12; at++) this.corners[at + 12] = this.corners[at];
    this.halve(depth, EDGE_STARTS[edge], EDGE_ENDS[edge]);
    const first = this.searchPart(depth + 1, judge);
    if (first === Verdict.found) return first;
    this.halve(depth, EDGE_ENDS[edge], EDGE_STARTS[edge]);
    const second = this.searchPart(depth + 1, judge);
    return second === Verdict.clear ? first : second;
  }

  private describe(depth: number): Part {
    const { corners, part } = this;
    const { centroid, box } = part;
    const at = 12 * depth;
    for (let k = 0; k < 3; k++) {
      const a = corners[at + k];
      const b = corners[at + 3 + k];
      const c = corners[at + 6 + k];
      const d = corners[at + 9 + k];
      centroid[k] = (a + b + c + d) / 4;
      box[k] = Math.min(a, b, c, d);
      box[k + 3] = Math.max(a, b, c, d);
    }
    part.depth = depth;
    part.radius = Math.sqrt(
      Math.max(
        squaredDistanceTo(centroid, corners, at),
        squaredDistanceTo(centroid, corners, at + 3),
        squaredDistanceTo(centroid, corners, at + 6),
        squaredDistanceTo(centroid, corners, at + 9),
      ),
    );
    return part;
  }

  /** This loops over pairs of corners, in the order of the edges, which is faster here than looking their ends up. */
  private longestEdge(depth: number): number {
    const { corners } = this;
    const end = 12 * depth + 12;
    let longest = 0;
    let most = 0;
    let edge = 0;
    for (let i = 12 * depth; i < end - 3; i += 3) {
      for (let j = i + 3; j < end; j += 3) {
        const x = corners[i] - corners[j];
        const y = corners[i + 1] - corners[j + 1];
        const z = corners[i + 2] - corners[j + 2];
        const square = x * x + y * y + z * z;
        if (square > most) {
          most = square;
          longest = edge;
        }
        edge++;
      }
    }
    return longest;
  }

  /** In the next depth's copy of a part, puts corner `kept` at its end of an edge, and corner `moved` at the middle. */
  private halve(depth: number, kept: number, moved: number): void {
    const { corners } = this;
    const at = 12 * depth;
    for (let k = 0; k < 3; k++) {
      corners[at + 12 + 3 * kept + k] = corners[at + 3 * kept + k];
      corners[at + 12 + 3 * moved + k] =
        (corners[at + 3 * kept + k] + corners[at + 3 * moved + k]) / 2;
    }
  }
}

/** What a search makes of a part of a tet. */
export const Verdict = { found: 0, clear: 1, undecided: 2 } as const;

/** Ten bisections make a part about a tenth as wide. */
const MAX_DEPTH = 10;

/** Branch and bound over a tet, by bisecting longest edges. */
export class TetSearch {
  /** The centroid of the part at hand, its distance to that part's farthest corner, and the part's box. */
  readonly centre = new Float64Array(3);
  radius = 0;
  readonly box = new Float64Array(6);
  /** The corners of the part at each depth; the first twelve numbers are the tet's, which the caller sets. */
  readonly corners = new Float64Array(12 * (MAX_DEPTH + 1));

  /** A judge may lower this for the rest of a search. */
  maxDepth = MAX_DEPTH;

  /** `found` if some part is; else `undecided` if some smallest part is. */
  search(judge: () => number, depth = 0): number {
    const { corners, centre, box } = this;
    const at = 12 * depth;
    if (depth === 0) this.maxDepth = MAX_DEPTH;
    for (let k = 0; k < 3; k++) {
      const a = corners[at + k];
      const b = corners[at + 3 + k];
      const c = corners[at + 6 + k];
      const d = corners[at + 9 + k];
      centre[k] = (a + b + c + d) / 4;
      box[k] = Math.min(a, b, c, d);
      box[k + 3] = Math.max(a, b, c, d);
    }
    this.radius = Math.sqrt(
      Math.max(
        this.squaredDistance(at),
        this.squaredDistance(at + 3),
        this.squaredDistance(at + 6),
        this.squaredDistance(at + 9),
      ),
    );
    const verdict = judge();
    if (verdict !== Verdict.undecided || depth >= this.maxDepth) return verdict;
    let first = 0;
    let second = 3;
    let longest = 0;
    for (let i = 0; i < 9; i += 3) {
      for (let j = i + 3; j < 12; j += 3) {
        const x = corners[at + i] - corners[at + j];
        const y = corners[at + i + 1] - corners[at + j + 1];
        const z = corners[at + i + 2] - corners[at + j + 2];
        if (x * x + y * y + z * z <= longest) continue;
        longest = x * x + y * y + z * z;
        first = i;
        second = j;
      }
    }
    let result: number = Verdict.clear;
    for (let half = 0; half < 2 && result !== Verdict.found; half++) {
      for (let k = 0; k < 12; k++) corners[at + 12 + k] = corners[at + k];
      for (let k = 0; k < 3; k++) {
        corners[at + 12 + (half ? first : second) + k] =
          (corners[at + first + k] + corners[at + second + k]) / 2;
      }
      const own = this.search(judge, depth + 1);
      if (own !== Verdict.clear) result = own;
    }
    return result;
  }

  /** From the centre to the corner whose x is at `at`. */
  squaredDistance(at: number): number {
    const { corners, centre } = this;
    const x = corners[at] - centre[0];
    const y = corners[at + 1] - centre[1];
    const z = corners[at + 2] - centre[2];
    return x * x + y * y + z * z;
  }
}

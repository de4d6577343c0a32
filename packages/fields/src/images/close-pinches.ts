import { orient, type TetMesh } from '@tetkit/core';
import { groupBy, IntList, type Groups } from '@tetkit/core/internal';

/** The bit of a point that a tet of the skipped material has. */
const AT_SKIPPED = 1;
/** The bit of a point that any other tet has. */
const AT_SOLID = 2;

/** Tets with their materials, of which one is to be dropped, and 1 for each point that may be on a wall. */
type Draft = Required<Pick<TetMesh, 'points' | 'tets' | 'materials'>> & { onWalls: Uint8Array };

/** Tets in a row round an edge that are all solid, or all skipped, and the material that they would get. */
interface Arc {
  tets: number[];
  material: number;
}

/**
 * Where a label is thinner than the mesh, the tets round an edge may be solid and skipped by turns, which gives the edge
 * four boundary faces. Filling one gap of that ring, or carving one solid arc, joins the arcs beside it; the choice is
 * the one that pinches the fewest other edges, and then the smallest. A carved tet is never filled, so the work ends.
 */
class Pinches {
  private readonly draft: Draft;
  private readonly skipped: number;
  /** For each point, the places in `tets` that name it. */
  private readonly stars: Groups;
  private readonly isCarved: Uint8Array;
  /** All 0 between calls. */
  private readonly isOdd: Uint8Array;
  /** For each point, the last point from which the edge to it was looked at. */
  private readonly seenFrom: Int32Array;
  private readonly ringPoints = new IntList();

  constructor(draft: Draft, skipped: number) {
    const pointCount = draft.points.length / 3;
    this.draft = draft;
    this.skipped = skipped;
    this.stars = groupBy(draft.tets, pointCount);
    this.isCarved = new Uint8Array(draft.materials.length);
    this.isOdd = new Uint8Array(pointCount);
    this.seenFrom = new Int32Array(pointCount).fill(-1);
  }

  /** Mends the edges from a point to those later points that are on the boundary too. */
  closeAt(p: number, sides: Uint8Array): void {
    const { tets } = this.draft;
    const { starts, members } = this.stars;
    for (let at = starts[p]; at < starts[p + 1]; at++) {
      for (let k = 1; k < 4; k++) {
        const q = tets[members[at] ^ k];
        if (q < p || sides[q] !== (AT_SKIPPED | AT_SOLID) || this.seenFrom[q] === p) continue;
        this.seenFrom[q] = p;
        if (this.isPinched(p, q)) this.close(p, q);
      }
    }
  }

  private isSolid(t: number): boolean {
    return this.draft.materials[t] !== this.skipped;
  }

  /** Whether an edge has over two boundary faces. Each ends at a point of the ring that just one solid tet has. */
  private isPinched(p: number, q: number): boolean {
    const { isOdd, ringPoints } = this;
    const { tets } = this.draft;
    const { starts, members } = this.stars;
    ringPoints.length = 0;
    for (let at = starts[p]; at < starts[p + 1]; at++) {
      const h = members[at];
      if (tets[h ^ 1] !== q && tets[h ^ 2] !== q && tets[h ^ 3] !== q) continue;
      if (!this.isSolid(h >> 2)) continue;
      for (let k = 1; k < 4; k++) {
        if (tets[h ^ k] === q) continue;
        isOdd[tets[h ^ k]] ^= 1;
        ringPoints.push(tets[h ^ k]);
      }
    }
    let faces = 0;
    for (let n = 0; n < ringPoints.length; n++) {
      faces += isOdd[ringPoints.data[n]];
      isOdd[ringPoints.data[n]] = 0;
    }
    return faces > 2;
  }

  /** Mends an edge, and then those that this has pinched. */
  private close(first: number, second: number): void {
    const edges = [[first, second]];
    for (let n = 0; n < edges.length; n++) {
      const [p, q] = edges[n];
      while (this.isPinched(p, q)) {
        const arc = this.bestOf(this.arcsRound(p, q));
        for (const t of arc.tets) {
          this.draft.materials[t] = arc.material;
          if (!this.isSolid(t)) this.isCarved[t] = 1;
          // Any face of the tet may now be a wall, and only faces on marked points become patches.
          for (const corner of this.cornersOf(t)) this.draft.onWalls[corner] = 1;
        }
        edges.push(...this.pinchedEdgesOf(arc));
      }
    }
  }

  private cornersOf(t: number): Int32Array {
    return this.draft.tets.subarray(4 * t, 4 * t + 4);
  }

  private shareFace(s: number, t: number): boolean {
    return this.cornersOf(s).filter((p) => this.cornersOf(t).includes(p)).length === 3;
  }

  /** The arcs that may change: all solid ones, and the gaps that have solid tets at both ends and were not carved. */
  private arcsRound(p: number, q: number): Arc[] {
    const { starts, members } = this.stars;
    const star = Array.from(members.subarray(starts[p], starts[p + 1]), (h) => h >> 2);
    const ring = star.filter((t) => this.cornersOf(t).includes(q));
    const left = new Set(ring);
    const arcs: Arc[] = [];
    for (const first of left) {
      const isSolid = this.isSolid(first);
      const tets = [first];
      const ends: number[] = [];
      for (const t of tets) {
        left.delete(t);
        for (const next of ring.filter((other) => this.shareFace(t, other))) {
          if (this.isSolid(next) !== isSolid) ends.push(next);
          else if (!tets.includes(next)) tets.push(next);
        }
      }
      if (isSolid) arcs.push({ tets, material: this.skipped });
      else if (ends.length === 2 && !tets.some((t) => this.isCarved[t])) {
        arcs.push({ tets, material: Math.min(...ends.map((t) => this.draft.materials[t])) });
      }
    }
    return arcs;
  }

  /** The pinched edges of an arc's tets. One that several of them have is listed for each. */
  private pinchedEdgesOf({ tets }: Arc): number[][] {
    const edges = tets.flatMap((t) => {
      const corners = [...this.cornersOf(t)];
      return corners.flatMap((p, n) => corners.slice(n + 1).map((q) => [p, q]));
    });
    return edges.filter(([p, q]) => this.isPinched(p, q));
  }

  /** How many pinched edges an arc's tets would have after its change. */
  private pinchesAfter(arc: Arc): number {
    const { materials } = this.draft;
    const before = arc.tets.map((t) => materials[t]);
    for (const t of arc.tets) materials[t] = arc.material;
    const count = this.pinchedEdgesOf(arc).length;
    for (const [n, t] of arc.tets.entries()) materials[t] = before[n];
    return count;
  }

  private sizeOf({ tets }: Arc): number {
    return tets.reduce((sum, t) => {
      const [a, b, c, d] = this.cornersOf(t);
      return sum + orient(this.draft.points, a, b, c, d);
    }, 0);
  }

  private bestOf(arcs: Arc[]): Arc {
    const rated = arcs.map((arc) => ({
      arc,
      pinches: this.pinchesAfter(arc),
      size: this.sizeOf(arc),
    }));
    return rated.sort((a, b) => a.pinches - b.pinches || a.size - b.size)[0].arc;
  }
}

/**
 * Changes the materials of a few tets, so that no edge has over two boundary faces once the `skipped` material is
 * dropped. The draft must have the tets of that material that touch an interface. It depends only on the order of the
 * points and tets, and not on their numbers, so pieces agree with the whole.
 */
export function closePinches(draft: Draft, skipped: number): void {
  if (skipped < 0) return;
  const { tets, materials } = draft;
  const sides = new Uint8Array(draft.points.length / 3);
  for (let h = 0; h < tets.length; h++) {
    sides[tets[h]] |= materials[h >> 2] === skipped ? AT_SKIPPED : AT_SOLID;
  }
  const pinches = new Pinches(draft, skipped);
  for (let p = 0; p < sides.length; p++) {
    if (sides[p] === (AT_SKIPPED | AT_SOLID)) pinches.closeAt(p, sides);
  }
}

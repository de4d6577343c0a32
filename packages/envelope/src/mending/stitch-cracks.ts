import type { Surface } from '@tetkit/core';
import {
  distanceBetween,
  dot3,
  EdgeTable,
  findEdges,
  nextSide,
  sequence,
} from '@tetkit/core/internal';
import { shellsOf } from '../soup/shells.js';
import { Borders } from './borders.js';
import { withTriangles } from './derive.js';
import { MENDING } from './schedule.js';
import { Seams } from './seams.js';

/** Two ends of borders that could be joined, and how far apart those borders run. */
interface Match {
  end: number;
  other: number;
  gap: number;
}

/** The vertices that are to be put on each side of a triangle, in order along it. */
type Insertions = Map<number, number[]>;

/** The sides that no other triangle shares. */
function findBorders(surface: Surface): Borders {
  const { edgeOf, starts } = findEdges(surface.triangles);
  const isAlone = (side: number): boolean => starts[edgeOf[side] + 1] - starts[edgeOf[side]] === 1;
  return new Borders(surface, sequence(edgeOf.length).filter(isAlone));
}

/** The edges between two rim vertices. Joining the ends of one would collapse its triangles. */
function edgesAmong({ points, triangles }: Surface, vertices: Int32Array): EdgeTable {
  const isAmong = new Uint8Array(points.length / 3);
  for (const v of vertices) isAmong[v] = 1;
  const edges = new EdgeTable();
  for (let side = 0; side < triangles.length; side++) {
    const a = triangles[side];
    const b = triangles[nextSide(side)];
    if (isAmong[a] && isAmong[b]) edges.add(a, b);
  }
  return edges;
}

/**
 * Finds the borders that run alongside each other. Each end of a border is matched with at most one other, and
 * their vertices are joined. An end that finds none may lie along the middle of another border, which is then split.
 * Which way the triangles face plays no part, since that can only be put right once they are joined.
 */
class Stitcher {
  readonly seams: Seams;
  private readonly borders: Borders;
  private readonly diagonal: number;
  private readonly edges: EdgeTable;
  private readonly shells: Int32Array;
  /** The end that each is matched with, or -1. */
  private readonly partners: Int32Array;
  private readonly scratch = new Float64Array(3);

  constructor(surface: Surface, borders: Borders, diagonal: number) {
    this.borders = borders;
    this.diagonal = diagonal;
    this.seams = new Seams(borders);
    this.edges = edgesAmong(surface, borders.ends);
    this.shells = shellsOf(surface);
    this.partners = new Int32Array(2 * borders.count).fill(-1);
  }

  /** Matches ends with ends, the nearest first. */
  matchEnds(): void {
    const widest = MENDING.widestCrack * this.diagonal;
    let reach = widest;
    for (let round = 1; round < MENDING.rounds; round++) reach /= MENDING.widening;
    for (let round = 1; round <= MENDING.rounds; round++) {
      // The last round also takes borders that start close together and drift apart, as two chords of one curve do.
      const matches = this.findMatches(reach, round < MENDING.rounds ? reach : Infinity);
      for (const match of matches.sort((a, b) => a.gap - b.gap)) this.tryMatch(match);
      reach *= MENDING.widening;
    }
  }

  /** Puts the vertex of each end that has no partner on the nearest border that it runs alongside, if there is one. */
  findInsertions(): Insertions {
    const { borders, seams } = this;
    const found = new Map<number, { v: number; along: number }[]>();
    for (let end = 0; end < this.partners.length; end++) {
      if (this.partners[end] >= 0) continue;
      const host = this.findHost(end);
      if (host < 0) continue;
      const v = borders.ends[end];
      const guests = found.get(host) ?? [];
      if (guests.some((guest) => seams.find(guest.v) === seams.find(v))) continue;
      guests.push({ v, along: borders.locate(host, borders.points, 3 * v).along });
      found.set(host, guests);
      seams.addPlane(v, host);
    }
    const insertions: Insertions = new Map();
    for (const [host, guests] of found) {
      const inOrder = guests.sort((a, b) => a.along - b.along).map(({ v }) => v);
      insertions.set(borders.sides[host], inOrder);
    }
    return insertions;
  }

  private findMatches(reach: number, widestGap: number): Match[] {
    const { borders, partners } = this;
    const { points, ends, lengths } = borders;
    const matches: Match[] = [];
    for (let end = 0; end < partners.length; end++) {
      if (partners[end] >= 0) continue;
      const ownReach = Math.min(reach, MENDING.widthOfBorder * lengths[end >> 1]);
      for (const border of borders.near(points, 3 * ends[end], ownReach)) {
        if (border <= end >> 1) continue;
        for (let other = 2 * border; other < 2 * border + 2; other++) {
          if (partners[other] >= 0) continue;
          const apart = distanceBetween(points, ends[end], ends[other]);
          if (apart > ownReach) continue;
          const common = Math.min(lengths[end >> 1], lengths[border]);
          const gap = Math.max(apart, this.distanceFurtherOn(end, other, common));
          if (gap <= Math.min(widestGap, MENDING.widthOfBorder * common)) {
            matches.push({ end, other, gap });
          }
        }
      }
    }
    return matches;
  }

  /** The distance between two points that have each gone a length along a border, from one of its ends. */
  private distanceFurtherOn(end: number, other: number, length: number): number {
    const { points, ends, directions } = this.borders;
    const { scratch } = this;
    const own = end & 1 ? -length : length;
    const theirs = other & 1 ? -length : length;
    for (let k = 0; k < 3; k++) {
      const from = points[3 * ends[end] + k] + own * directions[3 * (end >> 1) + k];
      scratch[k] = points[3 * ends[other] + k] + theirs * directions[3 * (other >> 1) + k] - from;
    }
    return Math.sqrt(dot3(scratch, 0, scratch, 0));
  }

  private tryMatch({ end, other }: Match): void {
    const { partners, seams, borders } = this;
    if (partners[end] >= 0 || partners[other] >= 0) return;
    const a = borders.ends[end];
    const b = borders.ends[other];
    if (!this.isCrack(end, other >> 1, distanceBetween(borders.points, a, b))) return;
    if (seams.find(a) !== seams.find(b)) {
      const own = seams.membersOf(a);
      const theirs = seams.membersOf(b);
      if (own.some((v) => theirs.some((w) => this.edges.find(v, w) >= 0))) return;
      if (seams.place([...own, ...theirs], this.scratch) > MENDING.mostBend * this.diagonal) return;
      seams.join(a, b);
    }
    partners[end] = other;
    partners[other] = end;
  }

  /** Whether what lies between an end and a border beside it is a crack, and neither a narrow panel nor a thin wall. */
  private isCrack(end: number, border: number, width: number): boolean {
    const { borders, shells, scratch } = this;
    const { points, ends, inwards } = borders;
    const own = end >> 1;
    if (borders.triangleOf(own) === borders.triangleOf(border)) return false;
    if (width <= MENDING.hairline * this.diagonal) return true;
    if (dot3(inwards, 3 * own, inwards, 3 * border) > MENDING.folded) return false;
    if (shells[borders.triangleOf(own)] !== shells[borders.triangleOf(border)]) return true;
    // Within one panel, a border that lies on the inner side of another is the far side of a strip.
    for (let k = 0; k < 3; k++) {
      scratch[k] = points[3 * ends[end] + k] - points[3 * ends[2 * border] + k];
    }
    return dot3(scratch, 0, inwards, 3 * border) < width / 2;
  }

  /** Whether a border is matched from end to end with one other. */
  private isSewn(border: number): boolean {
    const first = this.partners[2 * border];
    return first >= 0 && this.partners[2 * border + 1] === (first ^ 1);
  }

  /** The nearest border in whose middle an end lies, or -1. */
  private findHost(end: number): number {
    const { borders, seams, diagonal } = this;
    const { points, ends, lengths } = borders;
    const v = ends[end];
    const widest = Math.min(
      MENDING.widestCrack * diagonal,
      MENDING.widthOfBorder * lengths[end >> 1],
    );
    let host = -1;
    let nearest = Math.max(widest, MENDING.hairline * diagonal);
    for (const border of borders.near(points, 3 * v, nearest)) {
      const hasVertex =
        seams.find(ends[2 * border]) === seams.find(v) ||
        seams.find(ends[2 * border + 1]) === seams.find(v);
      const isAlongside = Math.abs(borders.alignment(end >> 1, border)) >= MENDING.alongside;
      if (hasVertex || !isAlongside || this.isSewn(border)) continue;
      const { along, distance } = borders.locate(border, points, 3 * v);
      const isInMiddle = along > distance / 2 && along < lengths[border] - distance / 2;
      if (!isInMiddle || distance > nearest || !this.isCrack(end, border, distance)) continue;
      host = border;
      nearest = distance;
    }
    return host;
  }
}

/** Adds the triangles that fill one whose sides have further vertices. `sides[k]` are those after corner k. */
function addSplit(corners: number[], sides: number[][], out: number[]): void {
  const k = sides.findIndex((guests) => guests.length > 0);
  if (k < 0) {
    out.push(...corners);
    return;
  }
  const [a, b, c] = [0, 1, 2].map((n) => corners[(k + n) % 3]);
  const half = sides[k].length >> 1;
  const middle = sides[k][half];
  addSplit([a, middle, c], [sides[k].slice(0, half), [], sides[(k + 2) % 3]], out);
  addSplit([middle, b, c], [sides[k].slice(half + 1), sides[(k + 1) % 3], []], out);
}

/**
 * Closes the cracks of a welded surface: joins the vertices of borders that run alongside each other, and splits
 * borders at the vertices of the other side. Returns nothing if it finds no crack. The result needs welding and orienting.
 * @param diagonal - The size of the model, which the widths of cracks are measured against.
 */
export function stitchCracks(surface: Surface, diagonal: number): Surface | undefined {
  const borders = findBorders(surface);
  if (borders.count === 0) return undefined;
  const stitcher = new Stitcher(surface, borders, diagonal);
  stitcher.matchEnds();
  const insertions = stitcher.findInsertions();
  const { seams } = stitcher;

  const joined = borders.ends.filter((v) => seams.find(v) !== v);
  const moved = new Set([...joined, ...[...insertions.values()].flat()].map((v) => seams.find(v)));
  if (moved.size === 0) return undefined;
  const points = surface.points.slice();
  for (const v of moved) seams.place(seams.membersOf(v), points.subarray(3 * v, 3 * v + 3));

  const triangles: number[] = [];
  const parents: number[] = [];
  for (let t = 0; 3 * t < surface.triangles.length; t++) {
    const sides = [0, 1, 2].map((k) => insertions.get(3 * t + k) ?? []);
    addSplit([...surface.triangles.subarray(3 * t, 3 * t + 3)], sides, triangles);
    while (3 * parents.length < triangles.length) parents.push(t);
  }
  const welded = Int32Array.from(triangles, (v) => seams.find(v));
  return withTriangles({ ...surface, points }, Int32Array.from(parents), welded);
}

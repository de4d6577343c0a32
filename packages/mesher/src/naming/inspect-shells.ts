import type { Surface } from '@tetkit/core';
import {
  crossOf,
  distanceBetween,
  findEdges,
  nextSide,
  pickRows,
  UnionFind,
} from '@tetkit/core/internal';
import { intersectSegment, type OrientedSurface } from '@tetkit/surface';
import { enclosedVolumes } from '../audit/skin.js';
import type { Defect, HoleInventory, InspectOptions, ShellInventory } from './inventory.js';
import { meanOf, Tally } from './tally.js';

/** The ends of an edge that only touch a triangle, as at a T-junction, are within this share of its length of it. */
const TOUCHING = 1e-4;

/** The shells and holes of a welded, oriented surface, and one side of each of its edges, by how many triangles share it. */
export interface Topology {
  shells: ShellInventory[];
  /** For each triangle, its shell's number among the closed ones, or -1. */
  closedShellOf: Int32Array;
  holes: HoleInventory[];
  sides: number[];
  openSides: number[];
  crowdedSides: number[];
}

function findHoles({ points, triangles }: Surface, openSides: number[]): HoleInventory[] {
  const rims = new UnionFind(points.length / 3);
  for (const side of openSides) rims.join(triangles[side], triangles[nextSide(side)]);
  const tally = new Tally();
  const middle = new Float64Array(3);
  for (const side of openSides) {
    const ends = Int32Array.of(triangles[side], triangles[nextSide(side)]);
    tally.add(
      rims.find(ends[0]),
      distanceBetween(points, ends[0], ends[1]),
      meanOf(points, ends, 0, 2, middle),
    );
  }
  return tally
    .totals()
    .map(({ count, measure, centre }) => ({ edges: count, length: measure, centre }))
    .sort((a, b) => b.length - a.length);
}

export function inspectTopology(surface: Surface): Topology {
  const { points, triangles } = surface;
  const count = triangles.length / 3;
  const { starts, members, edgeOf } = findEdges(triangles);
  const sharing = (side: number): number => starts[edgeOf[side] + 1] - starts[edgeOf[side]];
  const sides = Array.from(starts.subarray(0, -1), (start) => members[start]);
  const openSides = sides.filter((side) => sharing(side) === 1);

  const joined = new UnionFind(count);
  for (let side = 0; side < triangles.length; side++) {
    joined.join(Math.floor(side / 3), Math.floor(sides[edgeOf[side]] / 3));
  }
  const shellOf = new Int32Array(count).map((_, t) => joined.find(t));
  // A shell encloses a volume if as many triangles run each way along each of its edges.
  const balance = new Int32Array(sides.length);
  for (let side = 0; side < triangles.length; side++) {
    balance[edgeOf[side]] += triangles[side] < triangles[nextSide(side)] ? 1 : -1;
  }
  const unbalanced = sides.filter((_, edge) => balance[edge] !== 0);
  const open = new Set(unbalanced.map((side) => shellOf[Math.floor(side / 3)]));
  const closed = [...new Set(shellOf)].filter((shell) => !open.has(shell));
  const numbers = new Map(closed.map((shell, n) => [shell, n]));
  const volumes = enclosedVolumes(surface, count, shellOf);
  const tally = new Tally();
  const cross = new Float64Array(3);
  for (let t = 0; t < count; t++) {
    tally.add(
      shellOf[t],
      crossOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], cross) / 2,
      [0, 0, 0],
    );
  }
  const shells = tally
    .totals()
    .map(({ number, count: own, measure }) => ({
      triangles: own,
      area: measure,
      ...(!open.has(number) && { volume: volumes[number] }),
    }))
    .sort((a, b) => b.area - a.area);
  return {
    shells,
    closedShellOf: shellOf.map((shell) => numbers.get(shell) ?? -1),
    holes: findHoles(surface, openSides),
    sides,
    openSides,
    crowdedSides: sides.filter((side) => sharing(side) > 2),
  };
}

/** Those of some sides that pass through a triangle with which they share no point. */
function findPiercing(
  { surface: { points, triangles }, tree }: OrientedSurface,
  sides: number[],
): number[] {
  const at = (v: number): [number, number, number] => [
    points[3 * v],
    points[3 * v + 1],
    points[3 * v + 2],
  ];
  return sides.filter((side) => {
    const [a, b] = [triangles[side], triangles[nextSide(side)]];
    const hits = intersectSegment(tree, at(a), at(b));
    return hits.fractions
      .slice(0, hits.count)
      .some((share) => share > TOUCHING && share < 1 - TOUCHING);
  });
}

/** x, y, z of both ends of some sides. */
function endsOf({ points, triangles }: Surface, sides: number[]): Float64Array {
  const ends = sides.flatMap((side) => [triangles[side], triangles[nextSide(side)]]);
  return pickRows(points, 3, Int32Array.from(ends));
}

/** The faults of a soup. `oriented` is what orienting made of it. */
export function findSurfaceDefects(
  given: Surface,
  oriented: OrientedSurface,
  { holes, sides, openSides, crowdedSides }: Topology,
  { outlines = false }: InspectOptions,
): Defect[] {
  const { surface, parents, flipped } = oriented;
  const cross = new Float64Array(3);
  const isKept = new Uint8Array(given.triangles.length / 3);
  for (const t of parents) isKept[t] = 1;
  const all = [...isKept.keys()];
  const isFlat = (t: number): boolean =>
    crossOf(
      given.points,
      given.triangles[3 * t],
      given.triangles[3 * t + 1],
      given.triangles[3 * t + 2],
      cross,
    ) === 0;

  const centreOf = (t: number): Float64Array =>
    meanOf(given.points, given.triangles, 3 * t, 3, cross);
  const middleOf = (side: number): Float64Array =>
    meanOf(
      surface.points,
      Int32Array.of(surface.triangles[side], surface.triangles[nextSide(side)]),
      0,
      2,
      cross,
    );
  function defect<T>(
    code: string,
    what: string,
    places: T[],
    placeOf: (first: T) => ArrayLike<number>,
    outline: () => Float64Array,
  ): Defect[] {
    if (places.length === 0) return [];
    const place = Array.from(placeOf(places[0]), (x) => Number(x.toPrecision(6))).join(', ');
    const message = `${what}: ${places.length}, as at (${place})`;
    return [{ code, count: places.length, message, ...(outlines && { outline: outline() }) }];
  }
  const ofEdges = (code: string, what: string, faulty: number[]): Defect[] =>
    defect(code, what, faulty, middleOf, () => endsOf(surface, faulty));
  const sidesOf = (t: number): number[] => [3 * t, 3 * t + 1, 3 * t + 2];
  const ofTriangles = (code: string, what: string, faulty: number[]): Defect[] =>
    defect(code, what, faulty, centreOf, () => endsOf(given, faulty.flatMap(sidesOf)));
  const rims = (): Float64Array => endsOf(surface, openSides);
  const inward = [...parents.filter((_, t) => flipped[t])];
  const repeated = all.filter((t) => !isKept[t] && !isFlat(t));
  const piercing = findPiercing(oriented, sides);
  return [
    ...defect('hole', 'holes or cracks', holes, ({ centre }) => centre, rims),
    ...ofEdges('non-manifold-edge', 'edges of more than two triangles', crowdedSides),
    ...ofTriangles('flipped-face', 'triangles that face inward', inward),
    ...ofTriangles('repeated-face', 'repeated triangles', repeated),
    ...ofTriangles('flat-face', 'triangles without area', all.filter(isFlat)),
    ...ofEdges('self-intersection', 'edges that pass through a triangle', piercing),
  ];
}

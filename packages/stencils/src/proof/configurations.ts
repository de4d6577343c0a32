import { CUBE_TETS, EDGE_DIRECTIONS, type WarpOptions } from '@tetkit/lattice';
import {
  CASES_PER_TWIST,
  endsOf,
  longPartner,
  signsOfCase,
  type StencilTable,
} from '../stuffing-stencils.js';
import { add, around, exactly, multiply, subtract, type Interval } from './interval.js';

type Point = Interval[];

/** A segment on which a vertex of an output tet may lie. */
export interface Stretch {
  ends: [Point, Point];
  /** The vertex of the lattice tet that it belongs to, or -1 for a cut. */
  vertex: number;
  /** The vertex of the lattice tet that it is warped towards, or -1. */
  toward: number;
}

/** An output tet, as nodes of a lattice tet with the given signs. */
export interface Piece {
  signs: number[];
  nodes: number[];
}

/** The permutations of a lattice tet's vertices that keep its long edges; each is a symmetry of the whole lattice. */
const SYMMETRIES = [
  [0, 1, 2, 3],
  [1, 0, 2, 3],
  [0, 1, 3, 2],
  [1, 0, 3, 2],
  [2, 3, 0, 1],
  [3, 2, 0, 1],
  [2, 3, 1, 0],
  [3, 2, 1, 0],
];

/** A name for some nodes of a lattice tet that is the same for all their images under symmetry. */
export function symmetryClass(signs: number[], ...groups: number[][]): string {
  const names = SYMMETRIES.map((image) => {
    const nameOf = (node: number): string =>
      endsOf(node)
        .map((v) => image[v])
        .sort()
        .join('');
    const nodes = groups.map((group) => group.map(nameOf).sort());
    // Only which vertices are warped matters: inside and outside ones both stay put.
    return JSON.stringify([nodes, [0, 1, 2, 3].map((v) => signs[image.indexOf(v)] === 0)]);
  });
  return names.sort()[0];
}

/** Every output tet of a table that can arise. */
export function piecesOf(table: StencilTable, { alphaShort }: WarpOptions): Piece[] {
  const pieces: Piece[] = [];
  for (let index = 0; index < 2 * CASES_PER_TWIST; index++) {
    const signs = signsOfCase(index);
    const cutsShortEdge = [0, 1].some((u) => [2, 3].some((v) => signs[u] * signs[v] < 0));
    // With α = ½ no cut survives on a short edge (section 3.6).
    if (alphaShort === 0.5 && cutsShortEdge) continue;
    for (let at = table.starts[index]; at < table.starts[index + 1]; at += 4) {
      pieces.push({ signs, nodes: [...table.nodes.subarray(at, at + 4)] });
    }
  }
  return pieces;
}

function along(from: readonly number[], step: readonly number[], share: Interval): Point {
  return from.map((x, k) => add(exactly(x), multiply(exactly(step[k]), share)));
}

/** The middle part of an edge, where a cut violates neither end. */
function cutStretch(node: number, { alphaLong, alphaShort }: WarpOptions): Stretch {
  const tet = CUBE_TETS[0];
  const [u, v] = endsOf(node);
  const step = tet[v].map((x, k) => x - tet[u][k]);
  const alpha = around(longPartner(u) === v ? alphaLong : alphaShort);
  return {
    ends: [along(tet[u], step, alpha), along(tet[u], step, subtract(exactly(1), alpha))],
    vertex: -1,
    toward: -1,
  };
}

/** The part of each of the 14 edges at a vertex that it can be warped along. */
function armsOf(vertex: number, { alphaLong, alphaShort }: WarpOptions): Stretch[] {
  const tet = CUBE_TETS[0];
  const home = tet[vertex];
  const arms: Stretch[] = [];
  for (let at = 0; at < EDGE_DIRECTIONS.length; at += 3) {
    const step = EDGE_DIRECTIONS.slice(at, at + 3);
    const isLong = step.includes(0);
    const tip = along(home, step, around(isLong ? alphaLong : alphaShort));
    const toward = tet.findIndex((other) => other.every((x, k) => x === home[k] + step[k]));
    arms.push({ ends: [home.map(exactly), tip], vertex, toward });
  }
  return arms;
}

/**
 * Where a node may lie (section 3.3): an unwarped vertex in its place, a cut on the middle part of
 * its edge, and a warped vertex on any of the 14 arms of its asterisk.
 */
export function stretchesOf(node: number, signs: number[], options: WarpOptions): Stretch[] {
  if (node >= 4) return [cutStretch(node, options)];
  if (signs[node] !== 0) {
    const home = CUBE_TETS[0][node].map(exactly);
    return [{ ends: [home, home], vertex: node, toward: -1 }];
  }
  const arms = armsOf(node, options);
  // Ordered warping never moves a vertex towards one that is warped too.
  return options.ordered ? arms.filter(({ toward }) => signs[toward] !== 0) : arms;
}

/** The ends of the stretches, each once, as stretches of no length. */
export function endpointsOf(stretches: Stretch[]): Stretch[] {
  const at = (stretch: Stretch, end: number): Stretch => ({
    ...stretch,
    ends: [stretch.ends[end], stretch.ends[end]],
  });
  const first = { ...at(stretches[0], 0), toward: -1 };
  return isPoint(stretches[0]) ? [first] : [first, ...stretches.map((stretch) => at(stretch, 1))];
}

export function isPoint({ ends }: Stretch): boolean {
  return ends[0] === ends[1];
}

/** Each way to pick one of each list, but for those in which two vertices warp towards each other. */
export function* combinations(
  lists: Stretch[][],
  chosen: Stretch[] = [],
): Generator<Stretch[], void, void> {
  if (chosen.length === lists.length) {
    yield chosen;
    return;
  }
  for (const stretch of lists[chosen.length]) {
    const clash =
      stretch.toward >= 0 &&
      chosen.some((other) => other.vertex === stretch.toward && other.toward === stretch.vertex);
    if (!clash) yield* combinations(lists, [...chosen, stretch]);
  }
}

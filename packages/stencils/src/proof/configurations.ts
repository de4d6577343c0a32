import type { WarpOptions } from '@tetkit/lattice';
import { CUBE_TETS, DIRECTION_COUNT, DIRECTIONS, LONG_DIRECTIONS } from '@tetkit/lattice/internal';
import {
  CASES_PER_TWIST,
  EDGE_ENDS,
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

function endsOf(node: number): number[] {
  return node < 4 ? [node] : EDGE_ENDS.slice(2 * node - 8, 2 * node - 6);
}

/** A name for some nodes of a lattice tet that is the same for all their images under symmetry. */
export function symmetryClass(signs: number[], ...groups: number[][]): string {
  const names = SYMMETRIES.map((image) => {
    const nodes = groups.map((group) =>
      group
        .map((node) =>
          endsOf(node)
            .map((v) => image[v])
            .sort()
            .join(''),
        )
        .sort(),
    );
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
    // With α = ½ no cut survives on a short edge (section 3.6).
    if (alphaShort === 0.5 && [0, 1].some((u) => [2, 3].some((v) => signs[u] * signs[v] < 0))) {
      continue;
    }
    for (let at = table.starts[index]; at < table.starts[index + 1]; at += 4) {
      pieces.push({ signs, nodes: [...table.nodes.subarray(at, at + 4)] });
    }
  }
  return pieces;
}

/**
 * Where a node may lie (section 3.3): an unwarped vertex in its place, a cut on the middle part of
 * its edge, and a warped vertex on any of the 14 arms of its asterisk.
 */
export function stretchesOf(
  node: number,
  signs: number[],
  { alphaLong, alphaShort, ordered }: WarpOptions,
): Stretch[] {
  const tet = CUBE_TETS[0];
  const along = (from: readonly number[], step: readonly number[], t: Interval): Point =>
    from.map((x, k) => add(exactly(x), multiply(exactly(step[k]), t)));
  if (node >= 4) {
    const [u, v] = endsOf(node);
    const step = tet[v].map((x, k) => x - tet[u][k]);
    const alpha = around((u ^ 1) === v ? alphaLong : alphaShort);
    return [
      {
        ends: [along(tet[u], step, alpha), along(tet[u], step, subtract(exactly(1), alpha))],
        vertex: -1,
        toward: -1,
      },
    ];
  }
  const rest = tet[node].map(exactly);
  if (signs[node] !== 0) return [{ ends: [rest, rest], vertex: node, toward: -1 }];
  const arms = Array.from({ length: DIRECTION_COUNT }, (_, d): Stretch => {
    const step = DIRECTIONS.slice(3 * d, 3 * d + 3);
    const toward = tet.findIndex((other) => other.every((x, k) => x === tet[node][k] + step[k]));
    return {
      ends: [rest, along(tet[node], step, around(d < LONG_DIRECTIONS ? alphaLong : alphaShort))],
      vertex: node,
      toward,
    };
  });
  return arms.filter(({ toward }) => !(ordered && signs[toward] === 0));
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
  if (chosen.length === lists.length) return yield chosen;
  for (const stretch of lists[chosen.length]) {
    const clash =
      stretch.toward >= 0 &&
      chosen.some((other) => other.vertex === stretch.toward && other.toward === stretch.vertex);
    if (!clash) yield* combinations(lists, [...chosen, stretch]);
  }
}

import { orient } from '@tetkit/core';
import type { Draft } from '@tetkit/fields/internal';

/** The specks that a material gives up are together at most this share of its volume. */
const MOST_LOST = 0.005;

/** The materials of those of some tets that share a face with one. */
function materialsBeside(
  { tets, materials }: Draft,
  t: number,
  near: Map<number, number[]>,
): number[] {
  const shared = new Map<number, number>();
  for (const p of tets.subarray(4 * t, 4 * t + 4)) {
    for (const other of near.get(p) ?? []) shared.set(other, 1 + (shared.get(other) ?? 0));
  }
  return [...shared].filter(([, corners]) => corners === 3).map(([other]) => materials[other]);
}

function commonest(values: number[]): number {
  const countOf = (value: number): number => values.filter((other) => other === value).length;
  return values.reduce((best, value) => (countOf(value) > countOf(best) ? value : best));
}

/**
 * A speck is a tet that shares at most one face with its own material. Its corners are junctions, which no edit may move,
 * so a poor one is given to the solid that it shares most faces with. One that touches no solid is left out.
 * Neither can pinch the boundary.
 * @param around - All tets that have a corner of a poor one.
 * @param volumes - That of each material.
 */
export function absorbSpecks(
  draft: Draft,
  poor: number[],
  around: Int32Array,
  volumes: Float64Array,
  skipped: number,
): void {
  const { points, tets, materials, onWalls } = draft;
  const near = new Map<number, number[]>();
  for (const t of around) {
    for (const p of tets.subarray(4 * t, 4 * t + 4)) near.set(p, [...(near.get(p) ?? []), t]);
  }
  const spare = volumes.map((volume) => MOST_LOST * volume);
  for (const t of poor) {
    const own = materials[t];
    const [a, b, c, d] = tets.subarray(4 * t, 4 * t + 4);
    const volume = orient(points, a, b, c, d) / 6;
    const solids = materialsBeside(draft, t, near).filter((material) => material !== skipped);
    const others = solids.filter((material) => material !== own);
    const isLoose = solids.length === 0 && skipped >= 0;
    const isSpeck = solids.length - others.length <= 1 && others.length > 0;
    if (!(isLoose || isSpeck) || volume > spare[own]) continue;
    spare[own] -= volume;
    materials[t] = isLoose ? skipped : commonest(others);
    for (const p of [a, b, c, d]) onWalls[p] = 1;
  }
}

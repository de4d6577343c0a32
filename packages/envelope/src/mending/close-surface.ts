import type { Surface } from '@tetkit/core';
import { bridgeGaps } from './bridge-gaps.js';
import { findRims, span } from './cap-holes.js';

/** The triangles that close a surface, on its points. */
export interface Closure {
  triangles: number[];
  /** For each, a triangle of the surface at its rim. */
  beside: number[];
  /** Pairs of the surface's triangles that it joins into one closed shell. */
  joins: number[];
}

/**
 * Triangles that close an oriented soup: strips across its gaps, and then a cap of least area on each hole. The paper
 * leaves the ragged faces of whole tets across a hole and smooths them; a cap keeps a plane hole plane.
 */
export function closeSurface(surface: Surface): Closure {
  const { points } = surface;
  const count = surface.triangles.length / 3;
  let rims = findRims(surface);
  const { triangles, beside, across } = bridgeGaps(surface, rims);
  const joins = beside.flatMap((t, n) => [t, across[n]]);
  if (triangles.length > 0) {
    rims = findRims({ points, triangles: Int32Array.from([...surface.triangles, ...triangles]) });
  }

  for (const { loop, sides } of rims) {
    // A side of a strip stands for the triangle that the strip lies beside.
    const along = sides
      .map((side) => Math.floor(side / 3))
      .map((t) => (t < count ? t : beside[t - count]));
    const last = along[along.length - 1];
    for (const t of along) joins.push(t, last);
    span(points, loop, triangles);
    while (3 * beside.length < triangles.length) beside.push(last);
  }
  return { triangles, beside, joins };
}

import { TetkitError } from '@tetkit/core';
import type { Toolbox } from '@tetkit/remesh/internal';
import { INNER, ON_WALL, OpenGuard } from '@tetkit/smoothing/internal';
import type { ExactVertices } from '../insertion/exact.js';

/** Rounds every exact vertex at which that inverts no tet. */
export function roundWhereSafe({ work, mover: { star } }: Toolbox, exact: ExactVertices): void {
  for (const v of exact.vertices()) {
    const isGone = v >= work.mesh.vertexCount || work.mesh.vertexTets[v] < 0;
    const slots = isGone
      ? []
      : star
          .gather(v)
          .link.data.slice(0, star.link.length)
          .filter((_, at) => (at & 3) === 3);
    if (exact.round(v, () => slots.every((t) => work.rateTet(t) > 0))) {
      for (const t of slots) work.quality[t] = work.rateTet(t);
    }
  }
}

/** Gets rid of the exact vertices that are left, within the guard if it can. Returns whether it could. */
export function roundAll(tools: Toolbox, exact: ExactVertices): boolean {
  const { work, collapser, flipper, mover, rough } = tools;
  const { guard } = work;
  let round = 0;
  for (roundWhereSafe(tools, exact); exact.size > 0; roundWhereSafe(tools, exact), round++) {
    if (round === 20) {
      throw new TetkitError(
        'not-converged',
        `${exact.size} vertices could not be rounded to floating point; try another epsilon`,
      );
    }
    if (round === 8) work.guard = new OpenGuard();
    for (const v of exact.vertices()) {
      if (round >= 4 && work.kinds[v] > INNER) work.kinds[v] = ON_WALL;
      if (collapser.remove(v, 0) >= 0 || mover.smooth(v, rough, 0) || work.mesh.vertexTets[v] < 0) {
        continue;
      }
      const { link } = mover.star.gather(v);
      for (const t of link.data.slice(0, link.length).filter((_, at) => (at & 3) === 3)) {
        if (work.quality[t] < 1e-6) flipper.improve(t);
      }
    }
  }
  work.guard = guard;
  return round <= 8;
}

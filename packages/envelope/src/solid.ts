import type { Box, Surface } from '@tetkit/core';
import type { OrientedSurface } from '@tetkit/surface';
import { mendOriented, mendSurfaces } from './mending/mend.js';
import { runJob, type SoupMesh } from './mesh-soup.js';
import type { EnvelopeOptions } from './options.js';
import { makeJob } from './soup/job.js';
import { materialRule, type MaterialRule } from './soup/materials.js';
import { boxSurface, joinParts, type JoinedParts } from './soup/parts.js';

/** What some surfaces are taken to enclose. A place is inside a part if that part's triangles wind round it more than 0 times. */
export interface Solid {
  /** Closed triangles that face outward, in model units. */
  surface: Surface;
  /** The part of each triangle. */
  partOf: Int32Array;
  /** The number of parts: the inputs, then the box if there is one. */
  partCount: number;
  materialOf: MaterialRule;
}

function solidOf(joined: JoinedParts, materialOf: MaterialRule, scale: number): Solid {
  const { soup, sheets, parts } = joined;
  return {
    surface: { points: soup.points.map((x) => x / scale), triangles: soup.triangles },
    partOf: soup.patches.map((sheet) => sheets[sheet].part),
    partCount: parts.length,
    materialOf,
  };
}

/** The result of `meshSoup`, and the solid that it was to fill. */
export function meshSoupAndSolid(
  inputs: Surface[],
  options: EnvelopeOptions,
): { mesh: SoupMesh; solid: Solid } {
  const job = makeJob(inputs, options);
  return { mesh: runJob(job, inputs), solid: solidOf(job, job.materialOf, job.scale) };
}

/** The solid of a surface that another method has oriented, cut off at a box if one is given. */
export function solidOfOriented(oriented: OrientedSurface, bounds?: Box): Solid {
  const materialOf = materialRule(1, {});
  const isClosed = oriented.tree.openLengths[0] === 0;
  if (isClosed && !bounds) {
    const { surface } = oriented;
    const partOf = new Int32Array(surface.triangles.length / 3);
    return { surface, partOf, partCount: 1, materialOf };
  }
  const parts = mendOriented([oriented], 0);
  if (bounds) parts.push(...mendSurfaces([boxSurface(bounds)], 0));
  return solidOf(joinParts(parts), materialOf, 1);
}

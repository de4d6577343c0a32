import type { Box, Surface, Vec3 } from '@tetkit/core';
import type { Editor } from '@tetkit/editing';
import type { OrientedSurface } from '@tetkit/surface';
import { mendOriented, mendSurfaces } from './mending/mend.js';
import { runJob, type SoupMesh } from './mesh-soup.js';
import type { EnvelopeOptions } from './options.js';
import { makeJob, type Job } from './soup/job.js';
import { materialRule, type MaterialRule } from './soup/materials.js';
import { boxSurface, joinParts, withoutLoose, type JoinedParts } from './soup/parts.js';
import { boxOfSolid, measureSolids } from './volumes/measure-solids.js';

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
  const { sheets, parts } = joined;
  const soup = withoutLoose(joined.soup, sheets);
  return {
    surface: { points: soup.points.map((x) => x / scale), triangles: soup.triangles },
    partOf: soup.patches.map((sheet) => sheets[sheet].part),
    partCount: parts.length,
    materialOf,
  };
}

/** A region's volume in the mesh and in the input, and a place at it. */
export interface RegionVolume {
  material: number;
  volume: number;
  inputVolume: number;
  place: Vec3;
}

/** Winding numbers do not give the regions, so each is measured by the distance from its walls to the input. */
function measureRegions(job: Job, editor: Editor): RegionVolume[] {
  const { scale } = job;
  return measureSolids(job, editor).map((solid) => {
    const box = boxOfSolid(editor, solid);
    const centre = (k: number): number => (box[k] + box[k + 3]) / 2 / scale;
    return {
      material: solid.material,
      volume: (solid.volume + solid.error) / scale / scale / scale,
      inputVolume: solid.volume / scale / scale / scale,
      place: [centre(0), centre(1), centre(2)],
    };
  });
}

/** The result of `meshSoup`, the solid that it was to fill, and with `regions` their volumes. */
export function meshSoupAndSolid(
  inputs: Surface[],
  options: EnvelopeOptions,
): { mesh: SoupMesh; solid: Solid; regions?: RegionVolume[] } {
  const job = makeJob(inputs, options);
  const { mesh, editor } = runJob(job, inputs);
  const solid = solidOf(job, job.materialOf, job.scale);
  return { mesh, solid, ...(options.regions && { regions: measureRegions(job, editor) }) };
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

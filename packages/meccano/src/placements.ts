import { boundingBox, type Box, type Surface } from '@tetkit/core';
import { normalize3 } from '@tetkit/core/internal';
import type { Chart } from './chart.js';
import type { Frame } from './frame.js';
import { parametrise } from './parametrise.js';
import { cutIntoPatches } from './patches.js';
import type { Resolved } from './resolve-surface.js';

/** The cube is also tried at these insets from the surface's box, as shares of its sides. That suits a solid with corners of its own. */
const INSETS = [0.25, 0.33, 0.18, 0.1];
/** The cubic term that spreads a face's grid towards its rim. Without it, cells there would be half as wide on the sphere. */
const SPREAD = 0.25;

/** The paper's chart: the meccano's own faces, each with a patch of the surface. `corners` are where the frame's points are by the surface. */
export function chartOfPatches(surface: Surface, frame: Frame, corners: Float64Array): Chart {
  const atlas = cutIntoPatches(surface, frame, corners);
  return { surface: atlas, places: parametrise(atlas, frame), locate: (parameters) => parameters };
}

/** Moves the corners of the unit cube to those of a box, less an inset on every side. */
function placeInBox(corners: Float64Array, box: Box, inset: number): Float64Array {
  return corners.map((coordinate, at) => {
    const axis = at % 3;
    const share = inset + (1 - 2 * inset) * coordinate;
    return box[axis] + share * (box[axis + 3] - box[axis]);
  });
}

/** Projects points of the unit cube's boundary from its centre onto the unit sphere. */
function cubeToSphere(parameters: Float64Array): Float64Array {
  const places = parameters.map((x) => {
    const centred = 2 * x - 1;
    return centred * (1 - SPREAD + SPREAD * centred * centred);
  });
  for (let at = 0; at < places.length; at += 3) normalize3(places, at);
  return places;
}

/**
 * The ways to place the unit cube unaided, the surest first. That one puts it in the sphere that the surface is mapped to.
 * It draws no paths that could block each other, and does not depend on how the solid is turned.
 */
export function placementsOfCube({ surface, onSphere }: Resolved, frame: Frame): (() => Chart)[] {
  const box = boundingBox(surface.points);
  return [
    () => ({ surface, places: onSphere, locate: cubeToSphere }),
    ...INSETS.map(
      (inset) => () => chartOfPatches(surface, frame, placeInBox(frame.points, box, inset)),
    ),
  ];
}

import type { FieldFunction } from '@tetkit/fields';
import { buildBvh, nearestTriangleWithin } from '@tetkit/surface';
import { crossingsOfParts } from '../insertion/crossings.js';
import type { EnvelopeOptions } from '../options.js';
import { checkSize } from '../sizing/count-tets.js';
import { gradedSizing } from '../sizing/graded-sizing.js';
import type { ShapeTest } from '../sizing/survey.js';
import { insideByWindings, NO_MATERIAL, type MaterialRule } from './materials.js';
import type { JoinedParts } from './parts.js';
import type { Settings } from './settings.js';

/** The target edge length, in the job's units. */
export interface Sizing {
  /** The largest that it is anywhere. */
  most: number;
  /** Its value at a point. Absent if it is the same everywhere. */
  at?: FieldFunction;
}

function shapeTestOf(shape: JoinedParts, materialOf: MaterialRule): ShapeTest {
  const bvh = buildBvh(shape.soup);
  const crossings = crossingsOfParts(shape, shape.soup);
  return (point, reach) =>
    materialOf(insideByWindings(crossings.count(point[0], point[1], point[2]))) !== NO_MATERIAL ||
    nearestTriangleWithin(bvh, point, 0, reach) >= 0;
}

/** The sizing that the options ask for in a shape, with its gradient limited. Throws `limit-exceeded` if it needs too many tets. */
export function sizingOf(options: EnvelopeOptions, settings: Settings, shape: JoinedParts): Sizing {
  const { size, materialOf } = settings;
  checkSize(size, shape.soup, settings);
  if (!options.sizing) return { most: size };

  const { at } = gradedSizing(options.sizing, {
    ...settings,
    most: size,
    surface: shape.soup,
    // Regions are not known yet, and cavities will be among them.
    isNear: options.regions ? () => true : shapeTestOf(shape, materialOf),
    onWarning: options.onWarning,
  });
  return { most: size, at };
}

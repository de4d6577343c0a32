import type { Box, WarningOptions } from '@tetkit/core';
import type { Evaluator, FieldFunction } from '@tetkit/fields';
import { buildBvh, nearestTriangleWithin } from '@tetkit/surface';
import { Crossings } from '../insertion/crossings.js';
import type { EnvelopeOptions } from '../options.js';
import { checkSamples, checkSize, sampleArea, sampleVolume } from '../sizing/count-tets.js';
import { badSizing, describePoint, givenSizes } from '../sizing/given-sizes.js';
import { GradedSizes } from '../sizing/graded-sizes.js';
import { surveySizes, type ShapeTest, type Survey } from '../sizing/survey.js';
import { insideByWindings, NO_MATERIAL, type MaterialRule } from './materials.js';
import type { JoinedParts } from './parts.js';

/** The target edge length, in the job's units. */
export interface Sizing {
  /** The largest that it is anywhere. */
  most: number;
  /** Its value at a point. Absent if it is the same everywhere. */
  at?: FieldFunction;
}

/** What the sizing needs of a job's settings. */
interface Frame {
  box: Box;
  scale: number;
  /** The largest size, in the job's units. */
  size: number;
  maxTets: number;
  materialOf: MaterialRule;
}

/** The size grows by at most this much over a unit of length. Less gives more tets round a fine region, and more gives worse angles there. */
const GRADING = 0.5;

function shapeTestOf({ soup, sheets, parts }: JoinedParts, materialOf: MaterialRule): ShapeTest {
  const bvh = buildBvh(soup);
  const crossings = new Crossings(soup, (t) => sheets[soup.patches[t]].part, parts.length);
  return (point, reach) =>
    materialOf(insideByWindings(crossings.count(point[0], point[1], point[2]))) !== NO_MATERIAL ||
    nearestTriangleWithin(bvh, point, 0, reach) >= 0;
}

/** The given size at a point. Throws if it is not above 0. */
function checkedFunction(given: Evaluator, scale: number): FieldFunction {
  const point = new Float64Array(3);
  const size = new Float64Array(1);
  return (x, y, z) => {
    point[0] = x;
    point[1] = y;
    point[2] = z;
    given.values(point, 1, size);
    if (size[0] > 0) return size[0];
    throw badSizing(size[0] / scale, [x / scale, y / scale, z / scale]);
  };
}

function warnIfUnresolved({ unresolved }: Survey, scale: number, options: WarningOptions): void {
  if (!unresolved) return;
  const width = Number((unresolved.width / scale).toPrecision(2));
  const place = describePoint(unresolved.centre.map((x) => x / scale));
  options.onWarning?.({
    code: 'sizing-unresolved',
    message: `the sizing has too much detail to search in full; fine regions under ${width} wide may be missed, as near ${place}; use a smoother or coarser sizing`,
  });
}

/** The sizing that the options ask for in a shape, with its gradient limited. Throws `limit-exceeded` if it needs too many tets. */
export function sizingOf(options: EnvelopeOptions, frame: Frame, shape: JoinedParts): Sizing {
  const { box, scale, size, materialOf } = frame;
  checkSize(size, shape.soup, frame);
  if (!options.sizing) return { most: size };

  const given = givenSizes(options.sizing, size, scale);
  const isNear = shapeTestOf(shape, materialOf);
  const givenAt = checkedFunction(given, scale);
  // A sizing that falls to 0 would take the survey to its limit, so a few samples look for that first.
  sampleVolume(givenAt, Float64Array.from(box), isNear);

  const survey = surveySizes(given, box, GRADING, isNear);
  const graded = new GradedSizes(survey.sources, GRADING);
  const at: FieldFunction = (x, y, z) => graded.limit(givenAt(x, y, z), x, y, z);
  checkSamples([...sampleVolume(at, survey.cells, isNear), ...sampleArea(at, shape.soup)], frame);
  warnIfUnresolved(survey, scale, options);
  return { most: size, at };
}

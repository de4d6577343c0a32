import type { Box, Surface, TetMesh, WarningOptions } from '@tetkit/core';
import type { FieldFunction, FieldLike } from '@tetkit/fields';
import { checkSamples, sampleArea, sampleVolume } from './count-tets.js';
import { badSizing, describePoint, givenSizes } from './given-sizes.js';
import { GradedSizes } from './graded-sizes.js';
import { surveySizes, type ShapeTest } from './survey.js';

/** Where and how a sizing is graded. */
export interface GradingFrame extends WarningOptions {
  /** Model units times this are the units of all lengths here, and of the result. Default: 1. */
  scale?: number;
  /** A surface along which the sizes count towards the limit on tets too. */
  surface?: Surface;
  box: Box;
  /** Whether what is meshed comes within a distance of a point. */
  isNear: ShapeTest;
  /** Sizes are cut off at this. */
  most: number;
  grading: number;
  maxTets: number;
}

/** A size at each point, and the extremes that samples of it have. */
export interface GradedSizing {
  at: FieldFunction;
  least: number;
  largest: number;
}

/**
 * The option `sizing` with its gradient limited. Throws `bad-field` where it is
 * not above 0, and `limit-exceeded` if it needs too many tets.
 */
export function gradedSizing(sizing: FieldLike | TetMesh, frame: GradingFrame): GradedSizing {
  const { box, isNear, most, grading, surface, scale = 1 } = frame;
  const given = givenSizes(sizing, most, scale);
  const point = new Float64Array(3);
  const size = new Float64Array(1);
  const givenAt: FieldFunction = (x, y, z) => {
    point[0] = x;
    point[1] = y;
    point[2] = z;
    given.values(point, 1, size);
    if (size[0] > 0) return size[0];
    throw badSizing(size[0] / scale, [x / scale, y / scale, z / scale]);
  };
  // A sizing that falls to 0 would take the survey to its limit, so a few samples look for that first.
  sampleVolume(givenAt, Float64Array.from(box), isNear);

  const { sources, cells, unresolved } = surveySizes(given, box, grading, isNear);
  const graded = new GradedSizes(sources, grading);
  const at: FieldFunction = (x, y, z) => graded.limit(givenAt(x, y, z), x, y, z);
  const samples = sampleVolume(at, cells, isNear);
  checkSamples([...samples, ...(surface ? sampleArea(at, surface) : [])], { ...frame, scale });
  if (unresolved) {
    const width = Number((unresolved.width / scale).toPrecision(2));
    const place = describePoint(unresolved.centre.map((x) => x / scale));
    frame.onWarning?.({
      code: 'sizing-unresolved',
      message: `the sizing has too much detail to search in full; fine regions under ${width} wide may be missed, as near ${place}; use a smoother or coarser sizing`,
    });
  }
  const sampled = samples.map((sample) => sample.size);
  return {
    at,
    least: sources.sizes.reduce((a, b) => Math.min(a, b), Math.min(most, ...sampled)),
    largest: sampled.length > 0 ? Math.max(...sampled) : most,
  };
}

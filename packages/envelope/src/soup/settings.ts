import { boundingBox, boxDiagonal, TetkitError, type Box } from '@tetkit/core';
import {
  cbrt,
  growBox,
  requireBox,
  requireCreaseAngle,
  requireMinDihedral,
  requirePositive,
  unitScale,
} from '@tetkit/core/internal';
import { ENVELOPE_DEFAULTS, type EnvelopeOptions } from '../options.js';
import { materialRule, type MaterialRule } from './materials.js';

/**
 * The snapping distance, as a share of the diagonal. Points this near differ only by the rounding of
 * single precision, in which most surface files are written.
 */
const SNAP = 1e-6;
/** The tolerance is this many snapping distances or more, so that snapping uses up next to none of it. */
const SNAPS_PER_EPSILON = 1000;
/**
 * The least tolerance, as a share of the largest coordinate. It leaves a snapping distance of some
 * hundred times the rounding of double precision.
 */
const LEAST_EPSILON = 1e-10;
/** A local tolerance may fall to this share of the snapping distance, which then falls too. Finer detail was lost in welding. */
const LEAST_SHARE_OF_SNAP = 1 / 4;

/** Under a limit on volume, the cube of the size is this many times that limit. Few tets are then too large, and those are split. */
const CUBED_SIZE_PER_VOLUME = 3.5;

/** The options, checked, with their defaults filled in. Lengths are in the job's units, unless they say otherwise. */
export interface Settings {
  /** The box that is a part of the shape, if there is one, in model units. */
  bounds: Box | undefined;
  /** The box round the inputs and the bounds. */
  box: Box;
  /** Model units times this are the job's units, in which the box has about unit size. */
  scale: number;
  epsilon: number;
  /** What `epsilon` would be if the user had not set it. */
  defaultEpsilon: number;
  /** The tolerance of a thin or small solid falls no lower than this. */
  leastTolerance: number;
  maxVolumeError: number;
  /** Vertices this near a plane count as on it. */
  snap: number;
  materialOf: MaterialRule;
  /** The largest target edge length. */
  size: number;
  grading: number;
  /** Infinity if tets may have any volume. */
  maxVolume: number;
  creaseAngle: number;
  maxTets: number;
}

function boundsOf({ bounds, outside }: EnvelopeOptions, inputBox: Box): Box | undefined {
  if (bounds) return requireBox('bounds', bounds);
  return outside ? growBox(inputBox, boxDiagonal(inputBox) / 2) : undefined;
}

/** The tolerance and the snapping distance. `extent` is the inputs' diagonal, in model units. */
function tolerancesOf(
  options: EnvelopeOptions,
  extent: number,
  box: Box,
  scale: number,
): Pick<Settings, 'epsilon' | 'leastTolerance' | 'snap'> {
  const largestCoordinate = Math.max(...box.map(Math.abs));
  const asked = requirePositive('epsilon', options.epsilon ?? ENVELOPE_DEFAULTS.epsilon * extent);
  const epsilon = scale * asked;
  if (epsilon < LEAST_EPSILON * largestCoordinate) {
    // A tenth more, so that the figure is still enough once it is rounded.
    const enough = (1.1 * LEAST_EPSILON * largestCoordinate) / scale;
    throw new TetkitError(
      'limit-exceeded',
      `epsilon is too near the rounding of the coordinates; use at least ${enough.toPrecision(2)}, or move the surface to the origin`,
    );
  }
  const wantedSnap = Math.min(SNAP * extent * scale, epsilon / SNAPS_PER_EPSILON);
  const leastSnap = (LEAST_EPSILON / SNAPS_PER_EPSILON) * largestCoordinate;
  const snap = Math.max(wantedSnap, leastSnap);
  const leastTolerance = Math.max(LEAST_SHARE_OF_SNAP * snap, LEAST_EPSILON * largestCoordinate);
  return { epsilon, leastTolerance, snap };
}

function maxVolumeOf({ maxVolume }: EnvelopeOptions, scale: number): number {
  if (maxVolume === undefined) return Infinity;
  return requirePositive('maxVolume', maxVolume) * scale * scale * scale;
}

/** Checks the options for some inputs, which lie in `inputBox`. */
export function settingsOf(options: EnvelopeOptions, inputCount: number, inputBox: Box): Settings {
  const bounds = boundsOf(options, inputBox);
  const whole = bounds ? boundingBox(Float64Array.of(...inputBox, ...bounds)) : inputBox;
  if (!Number.isFinite(boxDiagonal(whole))) {
    throw new TetkitError('limit-exceeded', 'the input is too large to measure; scale it down');
  }
  const scale = unitScale(boxDiagonal(whole));
  const box = boundingBox(Float64Array.from(whole, (x) => x * scale));
  const { epsilon, leastTolerance, snap } = tolerancesOf(
    options,
    boxDiagonal(inputBox),
    box,
    scale,
  );
  requireMinDihedral(options.minDihedral);
  const materialOf = materialRule(inputCount, options);
  const defaultSize = ENVELOPE_DEFAULTS.size * boxDiagonal(bounds ?? inputBox);
  const maxVolume = maxVolumeOf(options, scale);
  const size = Math.min(
    scale * requirePositive('size', options.size ?? defaultSize),
    maxVolume < Infinity ? cbrt(CUBED_SIZE_PER_VOLUME * maxVolume) : Infinity,
  );
  const grading = requirePositive('grading', options.grading ?? ENVELOPE_DEFAULTS.grading);
  for (const [name, length] of Object.entries(options.sizeOf ?? {})) {
    requirePositive(`the size of ${JSON.stringify(name)}`, length);
  }
  const maxTets = requirePositive('maxTets', options.maxTets ?? ENVELOPE_DEFAULTS.maxTets);
  const creaseAngle = requireCreaseAngle(options.creaseAngle ?? ENVELOPE_DEFAULTS.creaseAngle);
  const maxVolumeError = requirePositive(
    'maxVolumeError',
    options.maxVolumeError ?? ENVELOPE_DEFAULTS.maxVolumeError,
  );
  return {
    bounds,
    box,
    scale,
    epsilon,
    defaultEpsilon: scale * (ENVELOPE_DEFAULTS.epsilon * boxDiagonal(inputBox)),
    leastTolerance,
    maxVolumeError,
    snap,
    materialOf,
    size,
    grading,
    maxVolume,
    creaseAngle,
    maxTets,
  };
}

/** Starts the clock. The result says whether the time limit has passed. */
export function startClock({ timeLimit }: EnvelopeOptions): () => boolean {
  if (timeLimit === undefined) return () => false;
  const milliseconds = 1000 * requirePositive('timeLimit', timeLimit);
  const started = Date.now();
  return () => Date.now() - started > milliseconds;
}

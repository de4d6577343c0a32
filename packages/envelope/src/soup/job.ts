import { boundingBox, boxDiagonal, TetkitError, type Box, type Surface } from '@tetkit/core';
import {
  checkpoint,
  crossOf,
  dot3,
  growBox,
  requireBox,
  requireChoice,
  requirePositive,
  requireWellFormed,
  TripleTable,
  unitScale,
} from '@tetkit/core/internal';
import { requireAngle } from '@tetkit/remesh/internal';
import { requireCreaseAngle } from '@tetkit/smoothing/internal';
import { orientSurface, type OrientedSurface } from '@tetkit/surface';
import { COMBINATIONS, ENVELOPE_DEFAULTS, type EnvelopeOptions } from '../options.js';
import { capHoles } from './cap-holes.js';
import { checkSize, sizingOf, type Sizing } from './sizing.js';

/** Points this near, as a share of the diagonal, differ by the rounding of single precision. */
const SNAP = 1e-6;
/** The least tolerance, as a share of the largest coordinate. */
const LEAST_EPSILON = 1e-10;

/** A soup whose triangles are in sheets: those with the same part and patch. */
export interface Sheets extends Surface {
  /** The sheet of each triangle. */
  patches: Int32Array;
}

/** An input surface, scaled and mended. */
export interface Part extends OrientedSurface {
  isOpen: boolean;
}

/** What is to be meshed, scaled to about unit size. */
export interface Job {
  /** The inputs, then the box if there is one. */
  parts: Part[];
  /** All of them, with their holes capped. */
  soup: Sheets;
  /** The part of each sheet, and its patch in that part. */
  sheets: { part: number; patch: number }[];
  /** The material of a place that is inside these parts, or 0 for none. */
  materialOf: (inside: boolean[]) => number;
  box: Box;
  scale: number;
  epsilon: number;
  /** Vertices this near a plane count as on it. */
  snap: number;
  creaseAngle: number;
  sizing: Sizing;
  maxTets: number;
  options: EnvelopeOptions;
  isLate: () => boolean;
}

export const BOX_SIDES = ['x-min', 'x-max', 'y-min', 'y-max', 'z-min', 'z-max'];

function boxSurface(box: Box): Surface {
  const points = new Float64Array(24).map(
    (_, at) => box[(at % 3) + 3 * ((Math.floor(at / 3) >> (at % 3)) & 1)],
  );
  const quads = [
    [0, 4, 6, 2],
    [1, 3, 7, 5],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 2, 3, 1],
    [4, 5, 7, 6],
  ];
  return {
    points,
    triangles: Int32Array.from(quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])),
    patches: new Int32Array(12).map((_, t) => 1 + (t >> 1)),
    patchNames: Object.fromEntries(BOX_SIDES.map((name, side) => [side + 1, name])),
  };
}

function materialRule(
  count: number,
  { combine = ENVELOPE_DEFAULTS.combine, outside }: EnvelopeOptions,
): Job['materialOf'] {
  requireChoice('combine', combine, COMBINATIONS);
  if (outside) requireChoice('outside', outside, ['add', 'only']);
  return (all) => {
    const inside = all.slice(0, count);
    const last = inside.lastIndexOf(true);
    const own =
      combine === 'materials'
        ? last + 1
        : Number(
            combine === 'union'
              ? last >= 0
              : combine === 'difference'
                ? last === 0
                : !inside.includes(false),
          );
    if (all.length > count && !all[count]) return 0;
    return outside === 'only'
      ? Number(own === 0)
      : own || !outside
        ? own
        : combine === 'materials'
          ? count + 1
          : 2;
  };
}

function join(surfaces: OrientedSurface[]): Pick<Job, 'parts' | 'soup' | 'sheets'> {
  const caps = surfaces.map(({ surface }) => capHoles(surface));
  const table = new TripleTable();
  const points = new Float64Array(
    surfaces.reduce((sum, { surface }) => sum + surface.points.length, 0),
  );
  const triangles = new Int32Array(
    surfaces.reduce(
      (sum, { surface }, part) => sum + surface.triangles.length + caps[part].triangles.length,
      0,
    ),
  );
  const patches = new Int32Array(triangles.length / 3);
  let [first, at] = [0, 0];
  surfaces.forEach(({ surface }, part) => {
    const own = surface.triangles.length / 3;
    const count = own + caps[part].beside.length;
    for (let t = 0; t < count; t++) {
      patches[at / 3 + t] = table.add(
        part,
        surface.patches?.[t < own ? t : caps[part].beside[t - own]] ?? 0,
        0,
      );
    }
    for (const list of [surface.triangles, caps[part].triangles]) {
      for (const v of list) triangles[at++] = first + v;
    }
    points.set(surface.points, 3 * first);
    first += surface.points.length / 3;
  });
  return {
    parts: surfaces.map((surface, part) => ({ ...surface, isOpen: caps[part].beside.length > 0 })),
    soup: { points, triangles, patches },
    sheets: Array.from({ length: table.size }, (_, sheet) => ({
      part: table.keys[3 * sheet],
      patch: table.keys[3 * sheet + 1],
    })),
  };
}

function measure({ points, triangles }: Surface): { area: number; volume: number } {
  const normal = new Float64Array(3);
  const offset = new Float64Array(3);
  let [area, volume] = [0, 0];
  for (let at = 0; at < triangles.length; at += 3) {
    area += crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal) / 2;
    for (let k = 0; k < 3; k++) offset[k] = points[3 * triangles[at] + k] - points[k];
    volume += dot3(normal, 0, offset, 0) / 6;
  }
  return { area, volume: Math.abs(volume) };
}

export function noVolume(): TetkitError {
  return new TetkitError(
    'no-volume',
    'the surface encloses no volume; give the surface of a solid, not a sheet',
  );
}

/** Checks the options, and refuses at once what would be too large. */
export function makeJob(inputs: Surface[], options: EnvelopeOptions): Job {
  const started = Date.now();
  const limit =
    options.timeLimit === undefined
      ? Infinity
      : 1000 * requirePositive('timeLimit', options.timeLimit);
  const boxes = inputs
    .filter((input) => requireWellFormed(input).triangles.length > 0)
    .map(({ points, triangles }) => boundingBox(points, triangles));
  const own = boundingBox(Float64Array.from(boxes.flat()));
  const extent = boxes.length > 0 ? boxDiagonal(own) : 0;
  if (extent === 0) throw noVolume();
  const bounds = options.bounds
    ? requireBox('bounds', options.bounds)
    : options.outside && growBox(own, extent / 2);
  const whole = bounds ? boundingBox(Float64Array.of(...own, ...bounds)) : own;
  if (!(boxDiagonal(whole) < Infinity)) {
    throw new TetkitError('limit-exceeded', 'the input is too large to measure; scale it down');
  }
  const scale = unitScale(boxDiagonal(whole));
  const box = boundingBox(Float64Array.from(whole, (x) => x * scale));
  const precision = Math.max(...box.map(Math.abs));
  const epsilon =
    scale * requirePositive('epsilon', options.epsilon ?? ENVELOPE_DEFAULTS.epsilon * extent);
  if (epsilon < LEAST_EPSILON * precision) {
    throw new TetkitError(
      'limit-exceeded',
      `epsilon is too near the rounding of the coordinates; use at least ${((1.1 * LEAST_EPSILON * precision) / scale).toPrecision(2)}, or move the surface to the origin`,
    );
  }
  requireAngle(options.minDihedral);
  const snap = Math.max(
    Math.min(SNAP * extent * scale, epsilon / 1000),
    (LEAST_EPSILON / 1000) * precision,
  );
  const materialOf = materialRule(inputs.length, options);
  const sizing = sizingOf(
    options,
    requirePositive('size', options.size ?? ENVELOPE_DEFAULTS.size * boxDiagonal(bounds ?? own)),
    scale,
  );
  const maxTets = requirePositive('maxTets', options.maxTets ?? ENVELOPE_DEFAULTS.maxTets);

  checkpoint(options, 'orienting', 0);
  const joined = join(
    [...inputs, ...(bounds ? [boxSurface(bounds)] : [])].map((input) =>
      orientSurface({ ...input, points: input.points.map((x) => x * scale) }, { tolerance: snap }),
    ),
  );
  checkSize(sizing, measure(joined.soup), box, maxTets, scale);
  return {
    ...joined,
    materialOf,
    box,
    scale,
    epsilon,
    snap,
    creaseAngle: requireCreaseAngle(options.creaseAngle),
    sizing,
    maxTets,
    options,
    isLate: () => limit < Infinity && Date.now() - started > limit,
  };
}

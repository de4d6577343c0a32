import {
  boundingBox,
  PERIODIC_AXES,
  TetkitError,
  type Box,
  type PeriodicAxes,
  type Surface,
} from '@tetkit/core';
import { requireChoice, resolveLength } from '@tetkit/core/internal';
import { pairSides, type PairingOptions } from '@tetkit/editing';
import { improve } from '@tetkit/remesh';
import { buildBvh, closestPoint, type Bvh } from '@tetkit/surface';
import { envelope } from '../methods/envelope.js';
import type { Made, MeshingMethod } from '../methods/method.js';
import { MESHER_DEFAULTS, type MesherInput, type MesherOptions } from '../options.js';
import { surfacesOf } from '../prepare.js';
import { surfaceOfField } from './field-cell.js';
import { imageCell } from './image-cell.js';

type Options = MesherOptions<1 | 2>;

/** Meshing may use this share of `epsilon`. The rest is for making the sides agree, and mending the tets there. */
const MESHING_SHARE = 1 / 2;

/** Outlines on opposite sides of the mesh may be this many `epsilon` apart: one for the input, and half for meshing each. */
const SIDES_APART = 2;

/** A triangle lies in a side if it is within this share of the tolerance, which covers a file in single precision. */
const IN_SIDE = 0.01;

/** Mending may leave this many times as many tets. A small cell is nearly all sides. */
const MAX_GROWTH = 1.5;

/** Mending gets this share of the usual effort of improving. The rest would go to the last degree or two above 30°. */
const EFFORT = 0.1;

/** Pairs the sides of a method's mesh, and mends the tets there within `epsilon`. */
function paired(made: Made, pairing: PairingOptions, epsilon: number, options: Options): Made {
  const { onProgress, onWarning, signal, maxVolume, creaseAngle } = options;
  const { mesh } = improve(pairSides(made.mesh, { ...pairing, onWarning }), {
    epsilon,
    creaseAngle,
    maxVolume,
    maxGrowth: MAX_GROWTH,
    effort: EFFORT,
    onProgress,
    // The audit tells of poor angles.
    onWarning: onWarning && ((found) => found.code !== 'poor-angles' && onWarning(found)),
    signal,
  });
  const { size, reference, field, reach } = made;
  return { mesh, size, reference, field, reach, epsilon, guarantee: {} };
}

/**
 * Whether the input passes near a point of a side. Where it grazes the side, a small step across the surface is a long one
 * along the side, so the mesh's outlines may differ widely though the input's do not. Triangles in the side say nothing.
 */
function isNearSurfaces(
  surfaces: Surface[],
  box: Box,
  tolerance: number,
): PairingOptions['excuses'] {
  let trees: Bvh[] | undefined;
  const treesOf = ({ points, triangles }: Surface): Bvh[] => {
    const liesInSide = (first: number): boolean =>
      box.some((level, side) =>
        triangles
          .subarray(first, first + 3)
          .every((v) => Math.abs(points[3 * v + (side % 3)] - level) <= IN_SIDE * tolerance),
      );
    const others = triangles.filter((_, at) => !liesInSide(at - (at % 3)));
    return others.length > 0 ? [buildBvh({ points, triangles: others })] : [];
  };
  return (x, y, z) => {
    trees ??= surfaces.flatMap(treesOf);
    return trees.some((tree) => closestPoint(tree, x, y, z).distance <= tolerance);
  };
}

/** The options that hold parts of the input exactly where they are. */
const KEEPING_OPTIONS = ['vertices', 'keepSurface', 'keepPatches'];

function refuseKept(options: Options): void {
  const isSet = (value: unknown): boolean =>
    Array.isArray(value) ? value.length > 0 : Boolean(value);
  const kept = Object.entries(options).find(
    ([key, value]) => KEEPING_OPTIONS.includes(key) && isSet(value),
  );
  if (!kept) return;
  throw new TetkitError(
    'bad-option',
    `pairing the sides may move any vertex, so periodic cannot be given with ${kept[0]}`,
  );
}

function surfaceCell(input: MesherInput, periodic: PeriodicAxes, options: Options): Made {
  refuseKept(options);
  const given = surfacesOf(input);
  const corners = given?.flatMap(({ points, triangles }) => boundingBox(points, triangles));
  const sampled = given ? undefined : surfaceOfField(input, options);
  const bounds: Box | undefined = sampled?.bounds ?? options.bounds;
  const box = bounds ?? boundingBox(Float64Array.from(corners ?? []).filter(Number.isFinite));
  const epsilon =
    sampled?.epsilon ?? resolveLength(options.epsilon ?? MESHER_DEFAULTS.epsilon, box);
  const made = envelope.run(sampled?.surface ?? input, {
    ...options,
    bounds: bounds ?? (options.outside || options.bothSides ? box : undefined),
    epsilon: MESHING_SHARE * epsilon,
    minDihedral: undefined,
  });
  const tolerance = SIDES_APART * epsilon;
  const excuses = isNearSurfaces(sampled ? [sampled.surface] : (given ?? []), box, tolerance);
  const pairing = { periodic, tolerance, excuses, bounds: box };
  const cell = paired(made, pairing, (1 - MESHING_SHARE) * epsilon, options);
  const { reference } = made;
  const whole = reference?.kind === 'surface' ? { ...reference, epsilon } : reference;
  return { ...cell, reference: sampled?.reference ?? whole, field: sampled?.field ?? made.field };
}

/** A method that takes the option `periodic` too. */
export function withPeriodicSides(method: MeshingMethod): MeshingMethod {
  const run: MeshingMethod['run'] = (input, options) => {
    if (!options.periodic) return method.run(input, options);
    const periodic = requireChoice('periodic', options.periodic, PERIODIC_AXES);
    if (method === envelope) return surfaceCell(input, periodic, options);
    const { made, pairing, epsilon } = imageCell(method, input, periodic, options);
    return paired(made, pairing, epsilon, options);
  };
  return {
    takes: [...method.takes, 'periodic'],
    canSkip: method.canSkip,
    run,
    runAsync: async (input, options) =>
      (options.periodic ? run : (method.runAsync ?? run))(input, options),
  };
}

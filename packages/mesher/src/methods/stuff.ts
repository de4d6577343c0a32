import { TetkitError, type Box, type Surface } from '@tetkit/core';
import { resolveLength } from '@tetkit/core/internal';
import { clip, type FieldLike } from '@tetkit/fields';
import {
  stuff,
  stuffAsync,
  type StuffedMesh,
  type StuffedSurface,
  type StuffOptions,
} from '@tetkit/stuffing';
import { auditSurface } from '../audit/audit.js';
import { shortcutOfStuffing } from '../audit/examine.js';
import type { Audited } from '../audit/figures.js';
import { referenceOf } from '../audit/reference.js';
import { carryOver, tagLike } from '../carry-over.js';
import { patchesOfSkin } from '../naming/name-made.js';
import {
  MESHER_DEFAULTS,
  type MesherInput,
  type MesherOptions,
  type Provenance,
} from '../options.js';
import { toShape, type Shape } from '../prepare.js';
import { sizeToRetry, widthsForVolume } from '../sizes/within-volume.js';
import { inspectWalls } from '../thin-walls.js';
import type { Made, MeshingMethod } from './method.js';

/** An input made ready for stuffing. */
export interface Plan extends Shape {
  size: number;
  /** The widest cube of a graded mesh. */
  maxSize?: number;
  /** Words on its walls that are thinner than the size. */
  advice?: string;
}

/** The widths of the cubes, lowered as far as `maxVolume` is likely to need. */
function widthsOf(
  { bounds }: Shape,
  options: MesherOptions<1 | 2>,
): Pick<Plan, 'size' | 'maxSize'> {
  const { maxVolume, maxSize } = options;
  const size = resolveLength(options.size ?? MESHER_DEFAULTS.size, bounds);
  if (maxVolume === undefined) return { size, maxSize };
  const most = widthsForVolume(maxVolume);
  return { size: Math.min(size, most.size), maxSize: Math.min(maxSize ?? Infinity, most.maxSize) };
}

export function makePlan(input: MesherInput, options: MesherOptions<1 | 2>): Plan {
  const shape = toShape(input, options);
  const widths = widthsOf(shape, options);
  if (!shape.oriented) return { ...shape, ...widths };
  const { solid, advice } = inspectWalls(shape.oriented.tree, widths.size, shape.bounds as Box);
  if (!solid) {
    throw new TetkitError(
      'no-volume',
      'the surface encloses no volume; give the surface of a solid, not a sheet',
    );
  }
  return { ...shape, ...widths, advice };
}

/** The error to throw for one that stuffing threw. An empty mesh of a surface is better explained by its walls. */
function explained(
  { oriented, advice }: Plan,
  { seeds }: MesherOptions<1 | 2>,
  thrown: unknown,
): unknown {
  const isEmpty = thrown instanceof TetkitError && thrown.code === 'no-volume';
  if (!isEmpty || !oriented || seeds) return thrown;
  return new TetkitError(
    'no-volume',
    `no tet fits inside the surface: ${advice ?? 'it encloses no volume at this size; use a smaller one'}`,
  );
}

function warnOfThinWalls({ advice }: Plan, options: MesherOptions<1 | 2>): void {
  if (advice) options.onWarning?.({ code: 'thin-walls', message: advice });
}

/** Calls a function of `@tetkit/stuffing` with a plan's field and size, and reports the plan's thin walls. */
export function runPlan<T>(
  plan: Plan,
  options: MesherOptions<1 | 2>,
  method: (field: FieldLike, options: StuffOptions) => T,
): T {
  try {
    const result = method(plan.field, { ...options, size: plan.size, maxSize: plan.maxSize });
    warnOfThinWalls(plan, options);
    return result;
  } catch (thrown) {
    throw explained(plan, options, thrown);
  }
}

/** {@link runPlan} for a function that uses threads. */
export async function runPlanAsync<T>(
  plan: Plan,
  options: MesherOptions<1 | 2>,
  method: (field: FieldLike, options: StuffOptions) => Promise<T>,
): Promise<T> {
  try {
    const result = await method(plan.field, { ...options, size: plan.size, maxSize: plan.maxSize });
    warnOfThinWalls(plan, options);
    return result;
  } catch (thrown) {
    throw explained(plan, options, thrown);
  }
}

/** Options of stuffing, and the largest volume that a tet may have. */
type LimitedOptions = StuffOptions & { maxVolume?: number };

/** Stuffs a field, and does so again with a smaller size while warping leaves a tet over the limit. */
function stuffWithin(field: FieldLike, options: LimitedOptions): StuffedMesh {
  const mesh = stuff(field, { ...options, markSurface: true });
  const size = sizeToRetry(mesh, options.maxVolume);
  return size ? stuffWithin(field, { ...options, size }) : mesh;
}

async function stuffWithinAsync(field: FieldLike, options: LimitedOptions): Promise<StuffedMesh> {
  const mesh = await stuffAsync(field, { ...options, markSurface: true });
  const size = sizeToRetry(mesh, options.maxVolume);
  return size ? stuffWithinAsync(field, { ...options, size }) : mesh;
}

function finishMesh(
  plan: Plan,
  { guarantee, size, surfaceCorners, ...stuffed }: StuffedMesh,
  options: MesherOptions<1 | 2>,
): Made {
  const { oriented, field } = plan;
  const mesh = { ...stuffed, ...(oriented && carryOver(oriented, stuffed, options)) };
  return {
    mesh,
    guarantee,
    size,
    shortcut: surfaceCorners && shortcutOfStuffing(stuffed, surfaceCorners, options),
    field: options.bounds ? clip(field, options.bounds) : field,
    reference: referenceOf(plan, options.bounds),
  };
}

export function finishSurface(
  plan: Plan,
  surface: StuffedSurface,
  options: MesherOptions,
): Surface & Provenance & Audited {
  const { oriented } = plan;
  const reference = referenceOf(plan, options.bounds);
  const tagged = {
    ...surface,
    ...(oriented && tagLike(oriented, surface.points, surface.triangles, options)),
    ...patchesOfSkin(
      surface,
      oriented?.surface,
      options,
      reference.kind === 'field' ? reference.field : undefined,
    ),
    method: 'stuff' as const,
  };
  const subject = {
    method: tagged.method,
    size: tagged.size,
    reference,
  };
  return { ...tagged, audit: auditSurface(tagged, subject, options) };
}

export const stuffing: MeshingMethod = {
  takes: [
    'preset',
    'quadrupleZero',
    'graded',
    'bothSides',
    'seeds',
    'grading',
    'maxSize',
    'maxVolume',
  ],
  run(input, options) {
    const plan = makePlan(input, options);
    return finishMesh(plan, runPlan(plan, options, stuffWithin), options);
  },
  async runAsync(input, options) {
    const plan = makePlan(input, options);
    return finishMesh(plan, await runPlanAsync(plan, options, stuffWithinAsync), options);
  },
};

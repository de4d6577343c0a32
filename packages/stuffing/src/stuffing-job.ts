import { TetkitError } from '@tetkit/core';
import type { FieldLike, Sampler } from '@tetkit/fields';
import { placeLattice, sampleLatticeSteps, type Placement } from '@tetkit/lattice/internal';
import type { Job, JobScope, Steps } from '@tetkit/workers';
import { countWarped, rulesOf } from './census.js';
import type { Census } from './count-tets.js';
import { exposedTriangles } from './exposed-triangles.js';
import { fillByOctree } from './fill-by-octree.js';
import { fillUniform } from './fill-uniform.js';
import type { StuffedMesh, StuffedSurface, StuffOptions, SurfaceOptions } from './options.js';
import { limitArea, limitBox, limitVolume } from './tet-limit.js';

const MAX_HALVINGS = 3;

/** How a surveyed lattice becomes a result. */
interface Filling<Result> {
  /** Whether the lattice is needed only near the surface. */
  bandOnly: boolean;
  /** Throws early if the result would clearly pass the tet limit, and returns the placement to use. */
  plan: (sampler: Sampler, placement: Placement, maxTets: number) => Placement;
  fill: (
    scope: JobScope<Sampler>,
    census: Census,
    placement: Placement,
    maxTets: number,
  ) => Steps<Result>;
}

/** Isosurface stuffing (Labelle 2007, chapter 3) as a job for one thread or for the pool. */
function stuffingJob<Result>(
  input: FieldLike,
  options: StuffOptions,
  filling: Filling<Result>,
): Job<FieldLike, Sampler, Result & Pick<StuffedMesh, 'guarantee' | 'size'>> {
  const rules = rulesOf(options);
  const { preset, quadrupleZero, maxTets } = rules;
  const { field, placement: first } = placeLattice(input, options);
  return {
    setup: field,
    *steps(scope) {
      for (let halvings = 0, size = first.size; ; halvings++, size /= 2) {
        const placement = filling.plan(
          scope.context,
          { ...first, size, bandOnly: filling.bandOnly },
          maxTets,
        );
        const census = yield* countWarped(
          scope,
          yield* sampleLatticeSteps(scope, placement),
          rules,
          placement,
        );
        const empty = census.tetStarts.every((count) => count === 0);
        if (quadrupleZero === 'refine' && (census.unresolved[0] || empty)) {
          if (halvings < MAX_HALVINGS) continue;
          const message = `the surface is not resolved even at size ${size}; it may have sharp edges, which no size resolves`;
          options.onWarning?.({ code: 'unresolved', message });
        }
        if (empty) {
          throw new TetkitError(
            'no-volume',
            `no tet fits inside the shape at size ${Number(size.toPrecision(3))}; use a smaller size, and check that the field is negative inside`,
          );
        }
        return {
          ...(yield* filling.fill(scope, census, placement, maxTets)),
          guarantee: preset.bounds,
          size,
        };
      }
    },
  };
}

export function meshJob(
  field: FieldLike,
  options: StuffOptions,
): Job<FieldLike, Sampler, StuffedMesh> {
  const { graded = false, bothSides = false } = options;
  if (!graded && !bothSides) {
    return stuffingJob(field, options, { bandOnly: false, plan: limitVolume, fill: fillUniform });
  }
  return stuffingJob(field, options, {
    bandOnly: true,
    plan: graded
      ? limitArea
      : (_, placement, maxTets) => limitBox(placement, options.bounds ?? placement.bounds, maxTets),
    fill: ({ context }, census, placement, maxTets) =>
      inOneStep(() => fillByOctree(context, census, placement, { ...options, maxTets })),
  });
}

export function surfaceJob(
  field: FieldLike,
  options: SurfaceOptions,
): Job<FieldLike, Sampler, StuffedSurface> {
  return stuffingJob(field, options, {
    bandOnly: true,
    plan: limitArea,
    fill: (_, census) => inOneStep(() => exposedTriangles(census, options)),
  });
}

// eslint-disable-next-line require-yield -- serial work has no loop to hand to the pool
function* inOneStep<Result>(work: () => Result): Steps<Result> {
  return work();
}

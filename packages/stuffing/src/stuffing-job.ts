/* Isosurface stuffing (Labelle 2007, chapter 3) as jobs for one thread or for the pool. */
import { stepsInArena } from '#arena';
import { TetkitError, type WarningOptions } from '@tetkit/core';
import type { Engine, Slices } from '@tetkit/core/internal';
import type { FieldLike, Sampler } from '@tetkit/fields';
import { placeLattice, sampleLatticeSteps, type Placement } from '@tetkit/lattice/internal';
import type { Job, Steps } from '@tetkit/workers';
import { countWarped } from './census.js';
import { exposedTriangles } from './exposed-triangles.js';
import { fillByOctree } from './fill-by-octree.js';
import { fillUniform } from './fill-uniform.js';
import type { StuffedMesh, StuffedSurface, StuffOptions, SurfaceOptions } from './options.js';
import type { Census } from './portable/cube.js';
import { rulesOf, type Rules } from './rules.js';
import type { Scope } from './scope.js';
import { limitArea, limitBox, limitVolume } from './tet-limit.js';

/** `refine` gives up after this many halvings. Each costs up to eight times the tets, and no number of them resolves a sharp edge. */
const MAX_HALVINGS = 3;

/**
 * Steps 1 to 3 of section 3.1: sample, cut and warp; then count the tets. `placeAt` gives the
 * placement for a size, or throws if that would clearly pass the tet limit.
 */
function* survey(
  { context, engine }: Scope,
  placeAt: (size: number) => Placement | Slices<Placement>,
  rules: Rules,
  options: WarningOptions & { size: number; bothSides?: boolean },
): Steps<Census> {
  for (let halvings = 0; ; halvings++) {
    const size = options.size / (1 << halvings);
    const placed = placeAt(size);
    const placement = 'next' in placed ? yield* placed : placed;
    const lattice = yield* sampleLatticeSteps(context, engine, placement);
    const census = yield* countWarped(engine, lattice, rules, {
      ...placement,
      bothSides: options.bothSides,
    });
    const isEmpty = census.tetStarts.every((count) => count === 0);
    if (rules.quadrupleZero === 'refine' && (census.unresolved[0] || isEmpty)) {
      if (halvings < MAX_HALVINGS) continue;
      const message = `the surface is not resolved even at size ${size}; it may have sharp edges, which no size resolves`;
      options.onWarning?.({ code: 'unresolved', message });
    }
    if (!isEmpty) return census;
    throw new TetkitError(
      'no-volume',
      `no tet fits inside the shape at size ${Number(size.toPrecision(3))}; use a smaller size, and check that the field is negative inside`,
    );
  }
}

export function meshJob(
  input: FieldLike,
  options: StuffOptions,
): Job<FieldLike, Sampler, StuffedMesh> {
  const rules = rulesOf(options);
  const { preset, maxTets } = rules;
  const { field, placement } = placeLattice(input, options);
  // An octree fills all but the band round the surface, so the lattice is needed only there.
  const usesOctree = Boolean(options.graded || options.bothSides);

  function placeAt(sampler: Sampler, size: number): Placement | Slices<Placement> {
    const sized = { ...placement, size, bandOnly: usesOctree };
    if (options.graded) return limitArea(sized, maxTets);
    if (options.bothSides) return limitBox(sized, options.bounds ?? placement.bounds, maxTets);
    return limitVolume(sampler, sized, maxTets);
  }

  function* steps(scope: Scope): Steps<StuffedMesh> {
    const census = yield* survey(scope, (size) => placeAt(scope.context, size), rules, options);
    const mesh = usesOctree
      ? yield* fillByOctree(scope, census, { ...options, maxTets })
      : (yield* fillUniform(scope, census, maxTets, options.markSurface)).mesh;
    return { ...mesh, guarantee: preset.bounds, size: census.lattice.size };
  }

  return { setup: field, steps: (scope) => stepsInArena(scope, steps) };
}

/** A job that surveys only the band, and makes its result of that. */
export function bandJob<Result>(
  input: FieldLike,
  options: StuffOptions,
  finish: (engine: Engine, census: Census, rules: Rules) => Slices<Result>,
): Job<FieldLike, Sampler, Result> {
  const rules = rulesOf(options);
  const { field, placement } = placeLattice(input, options);
  const placeAt = (size: number): Placement =>
    limitArea({ ...placement, size, bandOnly: true }, rules.maxTets);

  function* steps(scope: Scope): Steps<Result> {
    return yield* finish(scope.engine, yield* survey(scope, placeAt, rules, options), rules);
  }

  return { setup: field, steps: (scope) => stepsInArena(scope, steps) };
}

export function surfaceJob(
  input: FieldLike,
  options: SurfaceOptions,
): Job<FieldLike, Sampler, StuffedSurface> {
  return bandJob(input, options, function* (engine, census, { preset }) {
    const surface = yield* exposedTriangles(engine, census, options);
    return { ...surface, guarantee: preset.bounds, size: census.lattice.size };
  });
}

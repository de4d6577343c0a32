import {
  markPeriodic,
  periodicAxesOf,
  periodicSidesOf,
  type HybridMesh,
  type NamedSet,
  type PeriodicSides,
  type WarningOptions,
} from '@tetkit/core';

/** A mesh whose periodic fields, if it has any, name its points as they are now numbered. */
export function withFreshPairs(mesh: HybridMesh, options: WarningOptions): HybridMesh {
  return periodicAxesOf(mesh) ? markPeriodic(mesh, periodicSidesOf(mesh, options)) : mesh;
}

/** A mesh without its periodic fields, and its pairs, for a format that has its own place for them. */
export function takePairs(mesh: HybridMesh): { mesh: HybridMesh; sides: PeriodicSides[] } {
  if (!periodicAxesOf(mesh)) return { mesh, sides: [] };
  return { mesh: markPeriodic(mesh, []), sides: periodicSidesOf(mesh) };
}

/** Two point sets for each axis, whose members are partners in the order given. */
export function pairedSets(sides: PeriodicSides[]): NamedSet[] {
  return sides.flatMap(({ axis, pairs }) =>
    ['min', 'max'].map((end, n) => ({
      name: `periodic_${'xyz'[axis]}_${end}`,
      indices: pairs.filter((_, at) => at % 2 === n),
    })),
  );
}

import { TetkitError, type HybridMesh } from '@tetkit/core';
import { componentCounts, type Space } from '@tetkit/elements';
import { pullBack, type MappedPoints } from '@tetkit/pyramid-fe';
import type { Constraints } from './algebra/sparse.js';
import { addIntegrals, type AssemblyOptions } from './assemble.js';
import { CellView } from './cell-view.js';
import { interpolateInCell } from './fields.js';
import type { FunctionSpace } from './function-space.js';
import {
  byPatch,
  isRecord,
  patchName,
  sampleGiven,
  type ByLabel,
  type Given,
  type Value,
} from './given.js';
import { faceSampler, facesFor, normalsAt } from './side-view.js';
import type { Side } from './sides.js';

/** What is given on a side, if anything. */
export type OnSides = (side: Side) => Given<Value> | undefined;

/** Throws `bad-option` if two kinds of condition name the same patch. */
export function requireSeparatePatches(
  mesh: HybridMesh,
  kinds: Map<number | undefined, unknown>[],
): void {
  const named = kinds.flatMap((kind) => [...kind.keys()]);
  const both = named.find((patch, n) => named.indexOf(patch) < n);
  if (both === undefined) return;
  throw new TetkitError('bad-option', `patch ${patchName(mesh, both)} has two boundary conditions`);
}

/** Something for each of the named patches, or one thing for all outer sides but those of the patches in `except`. */
export function onSides(
  { mesh }: FunctionSpace,
  given: ByLabel<Given<Value>>,
  except: ByLabel<Given<Value>> = {},
): OnSides {
  const own = byPatch(mesh, isRecord(given) ? given : {});
  const others = byPatch(mesh, isRecord(except) ? except : {});
  requireSeparatePatches(mesh, [own, others]);
  if (isRecord(given)) return ({ patch }) => own.get(patch);
  return ({ patch, outer }) => (outer && !others.has(patch) ? given : undefined);
}

/** A boundary value is a vector in H(curl) and else a number; in H(div) it stands for that multiple of the normal. */
function sampleOnFace(
  space: Space,
  given: Given<Value>,
  map: MappedPoints,
  normals: Float64Array,
): Float64Array {
  if (space === 'L2') throw new TetkitError('bad-option', 'L2 has no values on the boundary');
  const width = space === 'Hcurl' ? 3 : 1;
  const samples = sampleGiven('the boundary value', given, width, map.points, normals);
  return space === 'Hdiv' ? normals.map((x, at) => x * samples[Math.floor(at / 3)]) : samples;
}

/** {@link assembleBoundaryVector} of what is given side by side. */
export function sideLoads(
  space: FunctionSpace,
  givenOn: OnSides,
  options: AssemblyOptions,
): Float64Array {
  const view = new CellView(space);
  const load = new Float64Array(space.size);
  const [width] = componentCounts(space.space);
  const sample = faceSampler(view, options);
  for (const side of space.sides) {
    const given = givenOn(side);
    if (!given) continue;
    const { sampling, map, normals, areas } = sample(side);
    const samples = sampleOnFace(space.space, given, map, normals);
    const perVolume = samples.map((x, at) => x * areas[Math.floor(at / width)]);
    addIntegrals(view, sampling, map, perVolume, load);
  }
  return load;
}

/** The coefficients, in the cell in view, of the interpolant of what is given on one of its faces. */
function interpolateOnFace(view: CellView, face: number, given: Given<Value>): Float64Array {
  const { element } = view;
  if (given === 0) return new Float64Array(element.size);
  const { normal } = facesFor(element)[face];
  const field = (map: MappedPoints): { values: Float64Array } => {
    const values = sampleOnFace(element.space, given, map, normalsAt(map, normal).normals);
    return { values: pullBack(element.space, { values }, map).values };
  };
  return interpolateInCell(view, field, face);
}

/** {@link boundaryConstraints} of what is given side by side. */
export function sideConstraints(space: FunctionSpace, givenOn: OnSides): Constraints {
  const view = new CellView(space);
  const fixed = new Uint8Array(space.size);
  const values = new Float64Array(space.size);
  for (const side of space.sides) {
    const given = givenOn(side);
    if (given === undefined) continue;
    view.moveTo(side.cell);
    const local = interpolateOnFace(view, side.face, given);
    for (const n of facesFor(view.element)[side.face].functions) {
      const dof = view.dofs[n];
      if (dof < 0) continue;
      fixed[dof] = 1;
      values[dof] = local[n];
    }
  }
  return { fixed, values };
}

/**
 * The integrals over the whole boundary, or over some patches, of a given g against each function v:
 * of g v in H1, g·v in H(curl), and g v·n in H(div).
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { assembleBoundaryVector, functionSpace } from '@tetkit/fem';
 *
 * const space = functionSpace(hybridBlock(2), { space: 'H1', order: 1 });
 * // With g = 1, the entries sum to the area of the unit cube.
 * console.log(assembleBoundaryVector(space, 1).reduce((a, b) => a + b).toFixed(3)); // 6.000
 * ```
 */
export function assembleBoundaryVector(
  space: FunctionSpace,
  given: ByLabel<Given<Value>>,
  options: AssemblyOptions = {},
): Float64Array {
  return sideLoads(space, onSides(space, given), options);
}

/**
 * The unknowns that prescribe, on the whole boundary or on some patches: the value in H1, the
 * tangential part of a vector in H(curl), and the normal component in H(div).
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { boundaryConstraints, functionSpace } from '@tetkit/fem';
 *
 * const space = functionSpace(hybridBlock(2, ['hexahedron']), { space: 'H1', order: 1 });
 * const { fixed } = boundaryConstraints(space, 20);
 * console.log(fixed.filter(Boolean).length, space.size); // 26 27
 * ```
 */
export function boundaryConstraints(
  space: FunctionSpace,
  given: ByLabel<Given<Value>>,
): Constraints {
  return sideConstraints(space, onSides(space, given));
}

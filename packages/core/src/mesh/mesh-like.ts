import { TetkitError } from '../tasks/errors.js';
import type { HybridMesh, Surface, TaggedLines, TaggedTriangles, TetMesh } from './mesh.js';

/** A part of a mesh in which the arrays named by `Keys` may be any lists of numbers. */
export type WithAnyArrays<Part, Keys extends keyof Part> = {
  [Key in keyof Part]: Key extends Keys ? ArrayLike<number> : Part[Key];
};

/** A {@link Surface} in any kind of arrays, such as the `Float32Array` and `Uint16Array` of a three.js geometry. */
export type SurfaceLike = WithAnyArrays<Surface, 'points' | 'triangles' | 'patches'>;

/** A {@link TetMesh} in any kind of arrays. */
export interface TetMeshLike extends WithAnyArrays<
  Omit<TetMesh, 'boundary' | 'curves'>,
  'points' | 'tets' | 'materials'
> {
  /** The faces that belong to patches. */
  boundary?: WithAnyArrays<TaggedTriangles, 'triangles' | 'patches'>;
  /** The edges that belong to curves. */
  curves?: WithAnyArrays<TaggedLines, 'lines' | 'labels'>;
}

/** A {@link HybridMesh} in any kind of arrays. */
export type HybridMeshLike = WithAnyArrays<
  HybridMesh,
  'points' | 'cellTypes' | 'cellOffsets' | 'cells' | 'labels'
>;

/** Any of the three mesh types, in any kind of arrays. */
export type MeshLike = TetMeshLike | HybridMeshLike | SurfaceLike;

/** The mesh type that a {@link MeshLike} stands for. */
export type StandardMesh<Given extends MeshLike> = Given extends HybridMeshLike
  ? HybridMesh
  : Given extends SurfaceLike
    ? Surface
    : TetMesh;

const ARRAY_TYPES = {
  points: Float64Array,
  tets: Int32Array,
  materials: Int32Array,
  triangles: Int32Array,
  patches: Int32Array,
  lines: Int32Array,
  cellTypes: Uint8Array,
  cellOffsets: Int32Array,
  cells: Int32Array,
  labels: Int32Array,
};

type ArrayName = keyof typeof ARRAY_TYPES;
type Part = Partial<Record<ArrayName, ArrayLike<number>>> & { boundary?: Part; curves?: Part };

/** A copy in the standard type. An integer array would round or wrap a value in silence, so that is refused. */
function standardArray(name: ArrayName, given: ArrayLike<number>): ArrayLike<number> {
  const copy = new ARRAY_TYPES[name](given.length);
  copy.set(given);
  const changed = name === 'points' ? -1 : copy.findIndex((value, at) => value !== given[at]);
  if (changed < 0) return copy;
  throw new TetkitError(
    'bad-mesh',
    `${name}[${changed}] is ${given[changed]}, which is no whole number or is too large`,
  );
}

function standardPart(given: Part): Part {
  let part = given;
  for (const name of Object.keys(ARRAY_TYPES) as ArrayName[]) {
    const array = given[name];
    if (!array || array instanceof ARRAY_TYPES[name]) continue;
    part = { ...part, [name]: standardArray(name, array) };
  }
  for (const name of ['boundary', 'curves'] as const) {
    const inner = given[name] && standardPart(given[name]);
    if (inner !== given[name]) part = { ...part, [name]: inner };
  }
  return part;
}

/**
 * A mesh with `Float64Array` points and `Int32Array` indices. Only arrays of another kind are copied, and a mesh
 * that has none is returned as it is. Every function that takes a {@link MeshLike} calls this itself.
 *
 * @example
 * ```ts
 * import { standardMesh } from '@tetkit/core';
 *
 * const points = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = standardMesh({ points, tets: [0, 1, 2, 3] });
 * console.log(mesh.points.constructor.name, mesh.tets.constructor.name); // Float64Array Int32Array
 * ```
 */
export function standardMesh<Given extends MeshLike>(mesh: Given): StandardMesh<Given> {
  return standardPart(mesh) as StandardMesh<Given>;
}

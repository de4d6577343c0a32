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

type ArrayType = Float64ArrayConstructor | Int32ArrayConstructor | Uint8ArrayConstructor;

const HYBRID_ARRAYS = {
  points: Float64Array,
  cellTypes: Uint8Array,
  cellOffsets: Int32Array,
  cells: Int32Array,
  labels: Int32Array,
};

/** The arrays of the other meshes, and of their boundaries and curves. */
const OTHER_ARRAYS = {
  points: Float64Array,
  tets: Int32Array,
  materials: Int32Array,
  triangles: Int32Array,
  patches: Int32Array,
  lines: Int32Array,
  labels: Int32Array,
};

/** Copies the arrays that are not of their type. An integer array would round or wrap a value in silence, so that is refused. */
function withArrays<Part extends object>(part: Part, types: Record<string, ArrayType>): Part {
  let result = part;
  for (const [name, Type] of Object.entries(types)) {
    const given = part[name as keyof Part] as ArrayLike<number> | undefined;
    if (!given || (given as object) instanceof Type) continue;
    const copy = new Type(given.length);
    copy.set(given);
    const at = name === 'points' ? -1 : copy.findIndex((value, n) => value !== given[n]);
    if (at >= 0) throw new TetkitError('bad-mesh', `${name}[${at}] cannot be ${given[at]}`);
    result = { ...result, [name]: copy };
  }
  return result;
}

/** {@link standardMesh} for hybrid meshes alone, which keeps the rest out of a bundle. */
export function standardHybridMesh(mesh: HybridMeshLike): HybridMesh {
  return withArrays(mesh, HYBRID_ARRAYS) as HybridMesh;
}

function standardOtherMesh(mesh: SurfaceLike | TetMeshLike): SurfaceLike | TetMeshLike {
  let result = withArrays(mesh, OTHER_ARRAYS);
  for (const name of ['boundary', 'curves'] as const) {
    const given = (mesh as TetMeshLike)[name];
    const part = given && withArrays(given, OTHER_ARRAYS);
    if (part !== given) result = { ...result, [name]: part };
  }
  return result;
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
  const given: MeshLike = mesh;
  const standard = 'cellTypes' in given ? standardHybridMesh(given) : standardOtherMesh(given);
  return standard as StandardMesh<Given>;
}

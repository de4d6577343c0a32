import { CELL_SHAPES, CellType } from '../mesh/cell-types.js';
import { toHybridMesh } from '../mesh/convert.js';
import { standardMesh, type MeshLike } from '../mesh/mesh-like.js';
import { TetkitError } from '../tasks/errors.js';
import type { CellAttributes, DataArray, HybridMesh, Mesh, NamedSet } from '../mesh/mesh.js';

function findBadPoints({ points, pointData, pointSets }: Mesh): string | undefined {
  if (points.length % 3 !== 0) {
    return `${points.length} coordinates are not a whole number of points`;
  }
  for (let i = 0; i < points.length; i++) {
    if (!Number.isFinite(points[i])) return `point ${Math.floor(i / 3)} is not finite`;
  }
  return findMisfit(points.length / 3, 'point', pointData, pointSets);
}

/** {@link findMalformation} for hybrid meshes alone, which keeps the rest out of a bundle. */
export function findHybridMalformation(mesh: HybridMesh): string | undefined {
  return (
    findBadPoints(mesh) ??
    findBadCells(mesh) ??
    findBadTags(mesh.cellTypes.length, mesh.labels, mesh)
  );
}

/** The first reason why the arrays of a mesh cannot be walked safely, if there is one. */
export function findMalformation(mesh: Mesh): string | undefined {
  if ('cellTypes' in mesh) return findHybridMalformation(mesh);
  const count = mesh.points.length / 3;
  const ofPoints = findBadPoints(mesh);
  if (ofPoints) return ofPoints;
  if ('triangles' in mesh) return findBadRows(count, mesh.triangles, 3, mesh.patches, mesh);
  const { boundary, curves } = mesh;
  return (
    findBadRows(count, mesh.tets, 4, mesh.materials, mesh) ??
    (boundary && findBadRows(count, boundary.triangles, 3, boundary.patches, boundary)) ??
    (curves && findBadRows(count, curves.lines, 2, curves.labels, curves))
  );
}

/** What is wrong with cells of `width` indices each, over `count` points. */
function findBadRows(
  count: number,
  indices: Int32Array,
  width: number,
  labels: Int32Array | undefined,
  attributes: CellAttributes,
): string | undefined {
  if (indices.length % width !== 0) {
    return `${indices.length} indices are not a whole number of cells`;
  }
  const bad = firstOutOfRange(indices, count);
  if (bad >= 0) return `cell ${Math.floor(bad / width)} names point ${indices[bad]} of ${count}`;
  return findBadTags(indices.length / width, labels, attributes);
}

/** Returns `mesh`, or throws `bad-mesh` if an index, a coordinate or an array's length is wrong. */
export function requireWellFormed<T extends Mesh>(mesh: T): T {
  const reason = findMalformation(mesh);
  if (reason) throw new TetkitError('bad-mesh', reason);
  return mesh;
}

/** A checked mesh in the form that can hold any. */
export function checkedHybridMesh(mesh: MeshLike): HybridMesh {
  return toHybridMesh(requireWellFormed(standardMesh(mesh)));
}

function firstOutOfRange(indices: Int32Array, count: number): number {
  // Read as unsigned, a negative index is too large.
  for (let i = 0; i < indices.length; i++) if (indices[i] >>> 0 >= count) return i;
  return -1;
}

function findBadCells({ points, cells, cellTypes, cellOffsets }: HybridMesh): string | undefined {
  if (
    cellOffsets.length !== cellTypes.length + 1 ||
    cellOffsets[0] !== 0 ||
    cellOffsets[cellTypes.length] !== cells.length
  ) {
    return `the offsets do not divide ${cells.length} indices among ${cellTypes.length} cells`;
  }
  // Most cells are passed by one look-up.
  const sizes = new Int32Array(256).map((_, type) => CELL_SHAPES[type]?.nodes.length ?? 0);
  for (let c = 0; c < cellTypes.length; c++) {
    const size = cellOffsets[c + 1] - cellOffsets[c];
    if (size > 0 && size === sizes[cellTypes[c]]) continue;
    const shape = CELL_SHAPES[cellTypes[c]];
    if (!shape) return `cell ${c} has the unknown type ${cellTypes[c]}`;
    // Only a polygon has no fixed number of nodes.
    if (shape.type !== CellType.polygon || size < 3) {
      return `cell ${c} is a ${shape.name} with ${size} nodes`;
    }
  }
  const bad = firstOutOfRange(cells, points.length / 3);
  if (bad < 0) return undefined;
  const cell = cellOffsets.findIndex((offset) => offset > bad) - 1;
  return `cell ${cell} names point ${cells[bad]} of ${points.length / 3}`;
}

function findBadTags(
  count: number,
  labels: Int32Array | undefined,
  from: CellAttributes,
): string | undefined {
  if (labels && labels.length !== count) {
    return `there are ${labels.length} labels for ${count} cells`;
  }
  return findMisfit(count, 'cell', from.cellData, from.cellSets);
}

function findMisfit(
  count: number,
  noun: string,
  data: DataArray[] = [],
  sets: NamedSet[] = [],
): string | undefined {
  for (const { name, components, values } of data) {
    if (Number.isInteger(components) && components > 0 && values.length === count * components) {
      continue;
    }
    return `the field "${name}" has ${values.length} values for ${count} ${noun}s of ${components} each`;
  }
  for (const { name, indices } of sets) {
    const bad = firstOutOfRange(indices, count);
    if (bad >= 0) return `the set "${name}" names ${noun} ${indices[bad]} of ${count}`;
  }
  return undefined;
}

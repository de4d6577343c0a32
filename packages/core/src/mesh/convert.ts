import { emptyLike, pickCellAttributes, pickRows, present } from './attributes.js';
import { cellShape, CellType } from './cell-types.js';
import { TetkitError } from '../tasks/errors.js';
import { toFirstOrder } from './first-order.js';
import { Growable, sequence } from '../collections/growable.js';
import type {
  Curves,
  DataArray,
  HybridMesh,
  NamedSet,
  NumericArray,
  TaggedLines,
  TaggedTriangles,
  TetMesh,
} from './mesh.js';
import type { WarningOptions } from '../tasks/progress.js';
import { standardMesh, type HybridMeshLike, type MeshLike, type TetMeshLike } from './mesh-like.js';
import { withVertexSets } from './vertex-sets.js';

/**
 * Any mesh as a {@link HybridMesh}, sharing its arrays where it can. The patch faces of a tet mesh
 * follow its tets, and its curves come last; a field that only some of them have is zero on the others.
 *
 * @example
 * ```ts
 * import { CellType, toHybridMesh } from '@tetkit/core';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * console.log(toHybridMesh(mesh).cellTypes[0] === CellType.tet); // true
 * ```
 */
export function toHybridMesh(given: MeshLike): HybridMesh {
  const mesh = standardMesh(given);
  if ('cellTypes' in mesh) return mesh;
  const shared = { points: mesh.points, ...present(mesh, 'pointData', 'pointSets') };
  if ('triangles' in mesh) {
    return {
      ...shared,
      ...uniformCells(mesh.triangles, CellType.triangle),
      ...(mesh.patches && { labels: mesh.patches }),
      ...present(mesh, 'patchNames', 'cellData', 'cellSets'),
    };
  }
  const solids = {
    ...shared,
    ...uniformCells(mesh.tets, CellType.tet),
    ...(mesh.materials && { labels: mesh.materials }),
    ...present(mesh, 'materialNames', 'cellData', 'cellSets'),
  };
  const { points, boundary, curves } = mesh;
  const withFaces = boundary ? appendCells(solids, toHybridMesh({ points, ...boundary })) : solids;
  if (!curves) return withFaces;
  const { lines, ...tags } = curves;
  return appendCells(withFaces, { ...tags, points, ...uniformCells(lines, CellType.line) });
}

/** The cell arrays of a hybrid mesh whose cells all have one type. */
export function uniformCells(
  cells: Int32Array,
  type: number,
): Pick<HybridMesh, 'cells' | 'cellTypes' | 'cellOffsets'> {
  const width = cellShape(type).nodes.length;
  const count = Math.floor(cells.length / width);
  return {
    cells,
    cellTypes: new Uint8Array(count).fill(type),
    cellOffsets: sequence(count + 1, width),
  };
}

/** An array of the type of `like` with `head` at its start, `tail` from `at` on, and zeros for one that is missing. */
function joined<T extends NumericArray>(
  like: T,
  at: number,
  total: number,
  head: ArrayLike<number> = [],
  tail: ArrayLike<number> = [],
): T {
  const result = emptyLike(like, total);
  result.set(head);
  result.set(tail, at);
  return result;
}

/** The cell fields of both meshes. Those with the same name and width become one. */
function joinCellData(first: HybridMesh, second: HybridMesh): DataArray[] {
  const before = first.cellTypes.length;
  const total = before + second.cellTypes.length;
  const fields: DataArray[] = [];
  for (const array of [...(first.cellData ?? []), ...(second.cellData ?? [])]) {
    const { name, components } = array;
    const same = (other: DataArray): boolean =>
      other.name === name && other.components === components;
    if (fields.some(same)) continue;
    const head = first.cellData?.find(same)?.values;
    const tail = second.cellData?.find(same)?.values;
    const typesDiffer = head && tail && head.constructor !== tail.constructor;
    const like = typesDiffer ? new Float64Array(0) : array.values;
    const values = joined(like, components * before, components * total, head, tail);
    fields.push({ name, components, values });
  }
  return fields;
}

/** The cell sets of both meshes. Those with the same name become one. */
function joinCellSets(first: HybridMesh, second: HybridMesh): NamedSet[] {
  const sets = new Map<string, NamedSet>(first.cellSets?.map((set) => [set.name, set]));
  for (const { name, indices } of second.cellSets ?? []) {
    const head = sets.get(name)?.indices ?? [];
    const tail = indices.map((cell) => cell + first.cellTypes.length);
    sets.set(name, {
      name,
      indices: joined(tail, head.length, head.length + tail.length, head, tail),
    });
  }
  return [...sets.values()];
}

/** `first`, followed by the cells of `second`, which is over the same points. */
export function appendCells(first: HybridMesh, second: HybridMesh): HybridMesh {
  const before = first.cellTypes.length;
  const added = second.cellTypes.length;
  const total = before + added;
  const shifted = second.cellOffsets.map((offset) => offset + first.cells.length);
  const labels = first.labels ?? second.labels;
  const cellData = joinCellData(first, second);
  const cellSets = joinCellSets(first, second);
  return {
    ...second,
    ...first,
    cellTypes: joined(first.cellTypes, before, total, first.cellTypes, second.cellTypes),
    cellOffsets: joined(shifted, before, total + 1, first.cellOffsets, shifted),
    cells: joined(first.cells, first.cells.length, shifted[added], first.cells, second.cells),
    ...(labels && { labels: joined(labels, before, total, first.labels, second.labels) }),
    ...(cellData.length > 0 && { cellData }),
    ...(cellSets.length > 0 && { cellSets }),
  };
}

/** The cells whose shape passes `test`. */
export function cellsWhere(
  mesh: HybridMesh,
  test: (dimension: number, type: number) => boolean,
): Int32Array {
  const found = new Growable(Int32Array);
  for (let cell = 0; cell < mesh.cellTypes.length; cell++) {
    const type = mesh.cellTypes[cell];
    if (test(cellShape(type).dimension, type)) found.push(cell);
  }
  return found.finish();
}

/** The first `count` nodes of each chosen cell. */
function leadingNodes(mesh: HybridMesh, chosen: Int32Array, count: number): Int32Array {
  const result = new Int32Array(count * chosen.length);
  for (let i = 0; i < chosen.length; i++) {
    const start = mesh.cellOffsets[chosen[i]];
    for (let k = 0; k < count; k++) result[count * i + k] = mesh.cells[start + k];
  }
  return result;
}

/** Triangles with the patches, fields and sets of the cells of `mesh` that they came from. */
export function tagTriangles(
  mesh: HybridMesh,
  triangles: Int32Array,
  parents: Int32Array,
): TaggedTriangles {
  return {
    triangles,
    ...(mesh.labels && { patches: pickRows(mesh.labels, 1, parents) }),
    ...present(mesh, 'patchNames'),
    ...pickCellAttributes(mesh, parents),
  };
}

/** Tets with the materials, fields and sets of the cells of `mesh` that they came from. */
export function tagTets(mesh: HybridMesh, tets: Int32Array, parents: Int32Array): TetMesh {
  return {
    points: mesh.points,
    tets,
    ...(mesh.labels && { materials: pickRows(mesh.labels, 1, parents) }),
    ...present(mesh, 'materialNames', 'pointData', 'pointSets'),
    ...pickCellAttributes(mesh, parents),
  };
}

/** Some line cells of a mesh, by their ends, with their labels, fields and sets. */
export function tagLines(mesh: HybridMesh, chosen: Int32Array): TaggedLines {
  return {
    lines: leadingNodes(mesh, chosen, 2),
    ...(mesh.labels && { labels: pickRows(mesh.labels, 1, chosen) }),
    ...present(mesh, 'lineNames'),
    ...pickCellAttributes(mesh, chosen),
  };
}

/**
 * The line cells of any mesh, such as the polylines of an OBJ file. Second-order lines are taken by their ends.
 *
 * @example
 * ```ts
 * import { toCurves } from '@tetkit/core';
 * import { readMesh } from '@tetkit/io';
 *
 * const obj = new TextEncoder().encode('v 0 0 0\nv 1 0 0\nv 1 1 0\nl 1 2 3\n');
 * console.log([...toCurves(readMesh(obj, 'wire.obj')).lines]); // [ 0, 1, 1, 2 ]
 * ```
 */
export function toCurves(given: MeshLike): Curves {
  const mesh = standardMesh(given);
  const hybrid = toHybridMesh(mesh);
  const chosen = cellsWhere(hybrid, (dimension) => dimension === 1);
  return { points: mesh.points, ...tagLines(hybrid, chosen) };
}

/**
 * The tets of a hybrid mesh, with its triangles as patches, its lines as curves and its vertex cells as point sets.
 * Throws `unsupported` if it has other
 * solids. Warns of the mid-edge nodes and other cells that a tet mesh cannot hold.
 *
 * @example
 * ```ts
 * import { toTetMesh } from '@tetkit/core';
 * import { readMesh, writeMesh } from '@tetkit/io';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const read = readMesh(writeMesh(mesh, 'one.vtu'), 'one.vtu'); // A file is read as a hybrid mesh.
 * console.log([...toTetMesh(read).tets]); // [ 0, 1, 2, 3 ]
 * ```
 */
export function toTetMesh(
  given: HybridMeshLike | TetMeshLike,
  options: WarningOptions = {},
): TetMesh {
  const input = standardMesh(given);
  if ('tets' in input) return input;
  const mesh = toFirstOrder(input, options);
  const [other] = cellsWhere(mesh, (dimension, type) => dimension === 3 && type !== CellType.tet);
  if (other !== undefined) {
    const { name } = cellShape(mesh.cellTypes[other]);
    throw new TetkitError(
      'unsupported',
      `cell ${other} is a ${name}, not a tet; split the mesh first`,
    );
  }
  const solids = cellsWhere(mesh, (_, type) => type === CellType.tet);
  const faces = cellsWhere(mesh, (_, type) => type === CellType.triangle);
  const lines = cellsWhere(mesh, (_, type) => type === CellType.line);
  const vertices = cellsWhere(mesh, (dimension) => dimension === 0);
  const lost =
    mesh.cellTypes.length - solids.length - faces.length - lines.length - vertices.length;
  if (lost > 0) {
    const message = `${lost} cells that are neither tets, triangles, lines nor vertices were left out`;
    options.onWarning?.({ code: 'cells-dropped', message });
  }
  const tets = solids.length === mesh.cellTypes.length ? mesh.cells : leadingNodes(mesh, solids, 4);
  return {
    ...tagTets(mesh, tets, solids),
    ...(faces.length > 0 && { boundary: tagTriangles(mesh, leadingNodes(mesh, faces, 3), faces) }),
    ...(lines.length > 0 && { curves: tagLines(mesh, lines) }),
    ...(vertices.length > 0 && { pointSets: withVertexSets(mesh, vertices) }),
  };
}

import {
  cellShape,
  CellType,
  TetkitError,
  type DataArray,
  type HybridMesh,
  type NumericArray,
  type WarningOptions,
} from '@tetkit/core';
import {
  CELL_SHAPES,
  Growable,
  NAMES_BY_DIMENSION,
  pickCellAttributes,
} from '@tetkit/core/internal';
import { badFile } from '../bytes/errors.js';
import { asInt32 } from '../bytes/scalars.js';
import { namedLabels, namer } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';

/** An unstructured grid as both VTK formats hold it. */
export interface VtkGrid {
  points: NumericArray;
  types: NumericArray;
  /** Where each cell ends in `connectivity`. */
  ends: NumericArray;
  connectivity: NumericArray;
  pointData: DataArray[];
  cellData: DataArray[];
}

// VTK's cell types that a mesh does not have.
export const POLY_VERTEX = 2;
export const POLY_LINE = 4;
export const STRIP = 6;
const PIXEL = 8;
const VOXEL = 11;
const POLYHEDRON = 42;
/** Those of them that can be turned into cells that it has. */
const CONVERTIBLE = [POLY_VERTEX, POLY_LINE, STRIP, PIXEL, VOXEL];
/** Its first four entries turn a pixel into a quadrilateral. */
const VOXEL_TO_HEXAHEDRON = [0, 1, 3, 2, 4, 5, 7, 6];

/** VTK has no names for labels and no sets, so they travel as field data named `kind:name`. */
const LABEL_KINDS = ['vertex', 'line', 'patch', 'material'];
const SET_KINDS = ['pointSets', 'cellSets'] as const;

function indices(values: NumericArray, what: string): Int32Array {
  const narrow = asInt32(values);
  if (!narrow) throw badFile(`the ${what} are not all whole numbers below 2^31`);
  return narrow;
}

/** Strips, polylines and polyvertices become several cells; pixels and voxels get the usual node order. */
function expandCells(mesh: HybridMesh): HybridMesh {
  const builder = new MeshBuilder();
  const parents = new Growable(Int32Array);
  mesh.cellTypes.forEach((type, cell) => {
    const nodes = mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]);
    const add = (newType: number, picked: ArrayLike<number>): void => {
      builder.nodes.append(picked);
      builder.endCell(newType);
      parents.push(cell);
    };
    if (type === POLY_VERTEX) nodes.forEach((node) => add(CellType.vertex, [node]));
    else if (type === POLY_LINE) {
      for (let k = 1; k < nodes.length; k++) add(CellType.line, [nodes[k - 1], nodes[k]]);
    } else if (type === STRIP) {
      for (let k = 2; k < nodes.length; k++) {
        add(CellType.triangle, [nodes[k - 2 + (k & 1)], nodes[k - 1 - (k & 1)], nodes[k]]);
      }
    } else if (type === PIXEL || type === VOXEL) {
      const reordered = nodes.map((_, k) => nodes[VOXEL_TO_HEXAHEDRON[k]]);
      add(type === PIXEL ? CellType.quad : CellType.hexahedron, reordered);
    } else add(type, nodes);
  });
  return {
    ...mesh,
    ...builder.finish(),
    points: mesh.points,
    ...pickCellAttributes(mesh, parents.finish()),
  };
}

/** `firstCell` is the number of cells in earlier pieces, for messages. */
export function meshFromGrid(grid: VtkGrid, firstCell = 0): HybridMesh {
  const cellOffsets = new Int32Array(grid.ends.length + 1);
  cellOffsets.set(indices(grid.ends, 'cell offsets'), 1);
  let compound = false;
  for (let cell = 0; cell < grid.types.length; cell++) {
    const type = grid.types[cell];
    const end = cellOffsets[cell + 1];
    if (!(cellOffsets[cell] <= end && end <= grid.connectivity.length)) {
      throw badFile(`the offset of cell ${firstCell + cell} is out of order or out of range`);
    }
    if (CELL_SHAPES[type]) continue;
    compound = true;
    if (CONVERTIBLE.includes(type)) continue;
    const kind = type === POLYHEDRON ? 'is a polyhedron' : `has the VTK type ${type}`;
    throw new TetkitError(
      'unsupported',
      `cell ${firstCell + cell} ${kind}, which is not supported; convert it to tets, pyramids, prisms or hexahedra of first or second order`,
    );
  }
  const mesh: HybridMesh = {
    points: grid.points instanceof Float64Array ? grid.points : new Float64Array(grid.points),
    cellTypes: new Uint8Array(grid.types),
    cellOffsets,
    cells: indices(grid.connectivity, 'point indices of the cells'),
    ...(grid.pointData.length > 0 && { pointData: grid.pointData }),
    ...(grid.cellData.length > 0 && { cellData: grid.cellData }),
  };
  return compound ? expandCells(mesh) : mesh;
}

/** Makes the cell array `material`, or else `patch`, the labels, if it holds whole numbers. */
function adoptLabels(mesh: HybridMesh): void {
  const cellData = mesh.cellData ?? [];
  for (const wanted of ['material', 'patch']) {
    const array = cellData.find(
      ({ name, components }) => name.toLowerCase() === wanted && components === 1,
    );
    const labels = array && asInt32(array.values);
    if (!labels) continue;
    mesh.labels = labels;
    mesh.cellData = cellData.filter((other) => other !== array);
    if (mesh.cellData.length === 0) delete mesh.cellData;
    return;
  }
}

/** Makes field data named `kind:name` a set or the name of some labels, and says whether it is either. */
function adoptFieldData(mesh: HybridMesh, array: DataArray): boolean {
  const colon = array.name.indexOf(':');
  const numbers = asInt32(array.values);
  if (colon < 0 || !numbers) return false;
  const kind = array.name.slice(0, colon).toLowerCase();
  const name = array.name.slice(colon + 1);

  const sets = SET_KINDS.find((key) => key.toLowerCase() === `${kind}s`);
  if (sets) {
    mesh[sets] ??= [];
    mesh[sets].push({ name, indices: numbers });
    return true;
  }
  if (!LABEL_KINDS.includes(kind)) return false;
  const names = NAMES_BY_DIMENSION[LABEL_KINDS.indexOf(kind)];
  for (const label of numbers) {
    mesh[names] ??= {};
    mesh[names][label] = name;
  }
  return true;
}

/** Moves labels, names and sets from the arrays that hold them into the mesh. Returns the names of the field data that is none of these. */
export function adoptTags(mesh: HybridMesh, fieldData: DataArray[]): string[] {
  adoptLabels(mesh);
  const others: string[] = [];
  for (const array of fieldData) {
    const adopted = adoptFieldData(mesh, array);
    if (!adopted) others.push(array.name);
  }
  return others;
}

/** The arrays to write, with names that are distinct, since VTK keeps only one array of a name. */
export function arraysOf(
  mesh: HybridMesh,
  clean: (name: string) => string,
  options: WarningOptions,
): Record<'pointData' | 'cellData' | 'fieldData', DataArray[]> {
  const column = (name: string, values: NumericArray): DataArray => ({
    name,
    components: 1,
    values,
  });
  // An empty piece must have the arrays of the others.
  const solid =
    mesh.cellTypes.length === 0 || mesh.cellTypes.some((type) => cellShape(type).dimension === 3);
  const labels = mesh.labels ? [column(solid ? 'material' : 'patch', mesh.labels)] : [];
  const names = new Map<string, number[]>();
  for (const { dimension, label, name } of namedLabels(mesh)) {
    const key = `${LABEL_KINDS[dimension]}:${name}`;
    names.set(key, [...(names.get(key) ?? []), label]);
  }
  const sets = SET_KINDS.flatMap((key) =>
    (mesh[key] ?? []).map(({ name, indices: members }) =>
      column(`${key.slice(0, -1)}:${name}`, members),
    ),
  );
  const distinct = (arrays: DataArray[]): DataArray[] => {
    const fit = namer(clean, options);
    return arrays.map((array) => ({ ...array, name: fit(array.name) }));
  };
  return {
    pointData: distinct(mesh.pointData ?? []),
    cellData: distinct([...labels, ...(mesh.cellData ?? [])]),
    fieldData: distinct([
      ...Array.from(names, ([name, numbers]) => column(name, Int32Array.from(numbers))),
      ...sets,
    ]),
  };
}

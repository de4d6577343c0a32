import {
  cellShape,
  TetkitError,
  type DataArray,
  type HybridMesh,
  type NumericArray,
  type WarningOptions,
} from '@tetkit/core';
import { CELL_SHAPES, NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import { badFile } from '../bytes/errors.js';
import { asInt32 } from '../bytes/scalars.js';
import { namedLabels, namer } from '../losses.js';
import { convertCells, isConvertible } from './convert-cells.js';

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

const POLYHEDRON = 42;

/** VTK has no names for labels and no sets, so they travel as field data named `kind:name`. */
const LABEL_KINDS = ['vertex', 'line', 'patch', 'material'];
const SET_KINDS = ['pointSets', 'cellSets'] as const;

function indices(values: NumericArray, what: string): Int32Array {
  const narrow = asInt32(values);
  if (!narrow) throw badFile(`the ${what} are not all whole numbers below 2^31`);
  return narrow;
}

/** `firstCell` is the number of cells in earlier pieces, for messages. */
export function meshFromGrid(grid: VtkGrid, options: WarningOptions, firstCell = 0): HybridMesh {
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
    if (isConvertible(type)) continue;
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
  return compound ? convertCells(mesh, options, firstCell) : mesh;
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

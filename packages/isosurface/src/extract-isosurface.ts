import {
  cellShape,
  TetkitError,
  type DataArray,
  type HybridMesh,
  type HybridMeshLike,
  type NumericArray,
  type Surface,
  type TaskOptions,
  type TetMeshLike,
} from '@tetkit/core';
import {
  CELL_SHAPES,
  checkedHybridMesh,
  checkpoint,
  compactPoints,
  dot3,
  pickCellAttributes,
  pickRows,
  requireConforming,
} from '@tetkit/core/internal';
import { gradientsAt } from './gradients.js';
import { SurfaceBuilder } from './surface-builder.js';

/** Options of {@link extractIsosurface}. */
export interface IsosurfaceOptions extends TaskOptions {
  /** The name of a point field of one component, or a value for each point. */
  field: string | NumericArray;
  /** The level. Default: 0. */
  value?: number;
  /** Add the point field `normal`, from least-squares gradients. It about doubles the time. Default: false. */
  normals?: boolean;
  /** Refuse a mesh whose faces do not match, where the surface would have cracks. It takes many times longer than the extraction. Default: false. */
  checkConformity?: boolean;
}

/** The result of {@link extractIsosurface}. */
export interface Isosurface {
  /** The triangles, facing the higher values, with every field of the mesh. Materials become patches. */
  surface: Surface;
  /** For each triangle, the cell that it lies in. */
  parents: Int32Array;
}

function scalarField(mesh: HybridMesh, field: string | NumericArray): NumericArray {
  const scalars = mesh.pointData?.filter(({ components }) => components === 1) ?? [];
  const values =
    typeof field === 'string' ? scalars.find(({ name }) => name === field)?.values : field;
  if (values?.length === mesh.points.length / 3) return values;
  if (values) {
    throw new TetkitError(
      'bad-field',
      `the field has ${values.length} values for ${mesh.points.length / 3} points`,
    );
  }
  const others =
    scalars.length > 0
      ? `it has ${scalars.map(({ name }) => JSON.stringify(name)).join(', ')}`
      : 'it has none';
  throw new TetkitError(
    'bad-field',
    `the mesh has no point field ${JSON.stringify(field)} of one component; ${others}`,
  );
}

/** 1 for each point that is on or above the level. */
function classifyPoints(field: NumericArray, level: number): Uint8Array {
  const above = new Uint8Array(field.length);
  for (let v = 0; v < field.length; v++) {
    const value = field[v] - level;
    if (!Number.isFinite(value)) {
      throw new TetkitError(
        'bad-field',
        `the field is ${field[v]} at point ${v}; it must be finite`,
      );
    }
    above[v] = value >= 0 ? 1 : 0;
  }
  return above;
}

/** The solids that the surface crosses, each followed by a bit for each of its corners above the level. */
function findCrossedCells(
  { cells, cellOffsets, cellTypes }: HybridMesh,
  above: Uint8Array,
): Int32Array {
  const cornersOf = Uint8Array.from(CELL_SHAPES, (shape) =>
    shape?.dimension === 3 ? shape.corners : 0,
  );
  // Memory that is never written costs nothing.
  const crossed = new Int32Array(2 * cellTypes.length);
  let length = 0;
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const corners = cornersOf[cellTypes[cell]];
    const start = cellOffsets[cell];
    let signs = 0;
    for (let k = 0; k < corners; k++) signs |= above[cells[start + k]] << k;
    if (signs === 0 || signs === (1 << corners) - 1) continue;
    crossed[length++] = cell;
    crossed[length++] = signs;
  }
  return crossed.subarray(0, length);
}

/** Adds cells as {@link findCrossedCells} lists them, and returns whether any of them was of second order. */
function addCells(
  { cellOffsets, cellTypes }: HybridMesh,
  crossed: Int32Array,
  builder: SurfaceBuilder,
): boolean {
  let curved = false;
  for (let at = 0; at < crossed.length; at += 2) {
    const cell = crossed[at];
    const { linearType } = cellShape(cellTypes[cell]);
    curved ||= linearType !== cellTypes[cell];
    builder.addCell(cell, linearType, cellOffsets[cell], crossed[at + 1]);
  }
  return curved;
}

function normalsOf(mesh: HybridMesh, field: NumericArray, builder: SurfaceBuilder): DataArray {
  const values = builder.interpolate(gradientsAt(mesh, field, builder.usedPoints()), 3);
  for (let at = 0; at < values.length; at += 3) {
    const length = Math.sqrt(dot3(values, at, values, at)) || 1;
    for (let k = at; k < at + 3; k++) values[k] /= length;
  }
  return { name: 'normal', components: 3, values };
}

/** The triangles that were built, with the mesh's fields carried to them. */
function finishSurface(mesh: HybridMesh, builder: SurfaceBuilder, normals?: DataArray): Isosurface {
  const carried = mesh.pointData?.filter(({ name }) => name !== normals?.name) ?? [];
  const pointData: DataArray[] = carried.map((array) => ({
    ...array,
    values: builder.interpolate(array.values, array.components),
  }));
  if (normals) pointData.push(normals);
  const parents = builder.parents.finishInPlace();
  const whole = {
    points: builder.interpolate(mesh.points, 3),
    ...(pointData.length > 0 && { pointData }),
    indices: builder.triangles.finishInPlace(),
  };
  // A vertex is left over where the surface only touches a point of the mesh.
  const { indices, ...points } = builder.collapsed ? compactPoints(whole, whole.indices) : whole;
  const surface: Surface = {
    ...points,
    triangles: indices,
    ...(mesh.labels && { patches: pickRows(mesh.labels, 1, parents) }),
    ...(mesh.materialNames && { patchNames: mesh.materialNames }),
    ...pickCellAttributes(mesh, parents),
  };
  return { surface, parents };
}

/** Progress is reported once for this many entries, two to a cell: soon enough to stop, and too seldom to cost time. */
const ENTRIES_PER_REPORT = 1 << 16;

/**
 * The level set of a point field, taken straight from tets, pyramids, prisms and hexahedra (Narayan
 * et al. 2012). In each cell it has the topology of that cell's own interpolant. The result is
 * indexed and oriented, and on a conforming mesh it is closed except at the mesh's boundary. A value
 * on the level counts as above it, and sheets may touch at such points.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { extractIsosurface } from '@tetkit/isosurface';
 *
 * const mesh = hybridBlock(2);
 * const heights = mesh.points.filter((_, at) => at % 3 === 2);
 * const { surface } = extractIsosurface(mesh, { field: heights, value: 0.3 });
 * console.log(surface.points[2].toFixed(3)); // 0.300
 * ```
 */
export function extractIsosurface(
  input: HybridMeshLike | TetMeshLike,
  options: IsosurfaceOptions,
): Isosurface {
  const mesh = checkedHybridMesh(input);
  const { value = 0 } = options;
  if (!Number.isFinite(value)) {
    throw new TetkitError('bad-option', `value must be finite, not ${value}`);
  }
  const field = scalarField(mesh, options.field);
  if (options.checkConformity) requireConforming(mesh, options);
  const crossed = findCrossedCells(mesh, classifyPoints(field, value));
  const builder = new SurfaceBuilder(mesh.cells, field, value, crossed.length / 2);
  let curved = false;
  for (let from = 0; from < crossed.length; from += ENTRIES_PER_REPORT) {
    checkpoint(options, 'contouring', from / crossed.length);
    const anyCurved = addCells(mesh, crossed.subarray(from, from + ENTRIES_PER_REPORT), builder);
    curved ||= anyCurved;
  }
  if (curved) {
    options.onWarning?.({
      code: 'first-order',
      message: 'second-order cells were contoured by their corners',
    });
  }
  const normals = options.normals ? normalsOf(mesh, field, builder) : undefined;
  return finishSurface(mesh, builder, normals);
}

/**
 * x, y, z of the gradient of a point field at each point, by least squares over its edges. It is exact for a linear field.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { leastSquaresGradients } from '@tetkit/isosurface';
 *
 * const mesh = hybridBlock(2);
 * const field = mesh.points.filter((_, at) => at % 3 === 0).map((x) => 3 * x);
 * console.log(leastSquaresGradients(mesh, field)[0].toFixed(3)); // 3.000
 * ```
 */
export function leastSquaresGradients(
  input: HybridMeshLike | TetMeshLike,
  field: string | NumericArray,
): Float64Array {
  const mesh = checkedHybridMesh(input);
  const values = scalarField(mesh, field);
  return gradientsAt(mesh, values, new Uint8Array(values.length).fill(1));
}

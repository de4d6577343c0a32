import {
  boundaryFaces,
  cellShape,
  toHybridMesh,
  type HybridMesh,
  type PointAttributes,
  type TetMesh,
} from '@tetkit/core';
import {
  compactPoints,
  pickCellAttributes,
  pickRows,
  present,
  sequence,
} from '@tetkit/core/internal';
import { interpolateFields, TetLocator } from '@tetkit/editing';
import { buildBvh, closestPoint, type Bvh } from '@tetkit/surface';
import type { CellList } from './cell-list.js';

/** The name of the cell field that gives each cell's layer. */
export const LAYER_FIELD = 'layer';

/** A corner with less weight than this is taken to have no part in a point: the point is on the face opposite. */
const LEAST_WEIGHT = 1e-6;

/** For each of some points that is on the boundary, the corners of the input's nearest outer face. On a curved side it is not exactly in any. */
function facesUnder(input: TetMesh, mesh: HybridMesh, some: Int32Array): Map<number, Int32Array> {
  const outer = new Set(boundaryFaces(mesh).faces.cells);
  const triangles = boundaryFaces(input).faces.cells;
  const bvh = buildBvh({ points: input.points, triangles });
  const faces = new Map<number, Int32Array>();
  for (const v of some.filter((point) => outer.has(point))) {
    const [x, y, z] = mesh.points.subarray(3 * v, 3 * v + 3);
    const at = 3 * closestPoint(bvh, x, y, z).triangle;
    faces.set(v, triangles.subarray(at, at + 3));
  }
  return faces;
}

/** Fields are interpolated at the points that are new or have moved. Such a point joins the sets that hold all the points it lies between. */
function carryPoints(input: TetMesh, mesh: HybridMesh): PointAttributes {
  const { points } = mesh;
  const { pointData, pointSets } = input;
  if (!pointData?.length && !pointSets?.length) return {};
  const isFresh = (v: number): boolean =>
    [0, 1, 2].some((k) => points[3 * v + k] !== input.points[3 * v + k]);
  const all = sequence(points.length / 3);
  const fresh = all.filter(isFresh);
  const found = new TetLocator(input).locate(pickRows(points, 3, fresh));
  const sources = all.map((v) => (isFresh(v) ? -1 : v));
  const fields = interpolateFields(input, found).map((field, f) => {
    const { components } = field;
    const values = pickRows(pointData?.[f].values ?? field.values, components, sources);
    fresh.forEach((v, row) => {
      values.set(field.values.subarray(components * row, components * (row + 1)), components * v);
    });
    return { ...field, values };
  });
  const under = pointSets?.length ? facesUnder(input, mesh, fresh) : undefined;
  const sets = pointSets?.map(({ name, indices }) => {
    const members = new Set(indices);
    const joins = (v: number, row: number): boolean =>
      (under?.get(v)?.every((corner) => members.has(corner)) ?? false) ||
      [0, 1, 2, 3].every(
        (k) =>
          found.weights[4 * row + k] < LEAST_WEIGHT ||
          members.has(input.tets[4 * found.tets[row] + k]),
      );
    return { name, indices: Int32Array.from(new Set([...indices, ...fresh.filter(joins)])) };
  });
  return { ...(pointData && { pointData: fields }), ...(sets && { pointSets: sets }) };
}

function centreOf({ points, cells, cellOffsets }: HybridMesh, cell: number): Float64Array {
  const nodes = cells.subarray(cellOffsets[cell], cellOffsets[cell + 1]);
  return new Float64Array(3).map(
    (_, k) => nodes.reduce((sum, v) => sum + points[3 * v + k], 0) / nodes.length,
  );
}

/** Replaces the parent of each solid by the tet of its material that holds its centre. */
function locateSolids(input: TetMesh, mesh: HybridMesh, parents: Int32Array): void {
  const count = mesh.cellTypes.filter((type) => cellShape(type).dimension === 3).length;
  const centres = new Float64Array(3 * count);
  for (let cell = 0; cell < count; cell++) centres.set(centreOf(mesh, cell), 3 * cell);
  const { materials } = input;
  const suits = (cell: number, t: number): boolean => materials?.[t] === materials?.[parents[cell]];
  parents.set(new TetLocator(input).locate(centres, suits).tets);
}

/** Replaces the parent of each face by the nearest triangle of its patch. */
function locateFaces(input: TetMesh, mesh: HybridMesh, parents: Int32Array): void {
  if (!input.boundary) return;
  const { triangles, patches } = input.boundary;
  const first = input.tets.length / 4;
  const trees = new Map<number | undefined, { members: Int32Array; bvh: Bvh }>();
  mesh.cellTypes.forEach((type, cell) => {
    if (cellShape(type).dimension !== 2) return;
    const patch = patches?.[parents[cell] - first];
    let tree = trees.get(patch);
    if (!tree) {
      const members = sequence(triangles.length / 3).filter((f) => patches?.[f] === patch);
      const bvh = buildBvh({ points: input.points, triangles: pickRows(triangles, 3, members) });
      tree = { members, bvh };
      trees.set(patch, tree);
    }
    const [x, y, z] = centreOf(mesh, cell);
    parents[cell] = first + tree.members[closestPoint(tree.bvh, x, y, z).triangle];
  });
}

/** The gathered cells as a mesh, with the input's materials, patches, curves, sets and fields, and the field of the layers. */
export function carryOver(input: TetMesh, list: CellList): HybridMesh {
  const mesh = list.view();
  const source = toHybridMesh(input);
  const alike = list.parents.finish();
  const nearest = alike.slice();
  if (input.cellData?.length) locateSolids(input, mesh, nearest);
  if (input.boundary?.cellData?.length) locateFaces(input, mesh, nearest);
  const { cellData = [] } = pickCellAttributes(present(source, 'cellData'), nearest);
  const layers = { name: LAYER_FIELD, components: 1, values: list.layers.finish() };
  const withPoints = { points: mesh.points, ...carryPoints(input, mesh) };
  const { indices, ...points } = compactPoints(withPoints, mesh.cells);
  return {
    ...points,
    cells: indices,
    cellTypes: mesh.cellTypes.slice(),
    cellOffsets: mesh.cellOffsets.slice(),
    ...(source.labels && { labels: pickRows(source.labels, 1, alike) }),
    ...present(source, 'materialNames', 'patchNames', 'lineNames'),
    ...pickCellAttributes(present(source, 'cellSets'), alike),
    cellData: [...cellData.filter(({ name }) => name !== LAYER_FIELD), layers],
  };
}

/** Whether the input has a field that the one of the layers replaces. */
export function hasLayerField({ cellData, boundary, curves }: TetMesh): boolean {
  return [cellData, boundary?.cellData, curves?.cellData].some((fields) =>
    fields?.some(({ name }) => name === LAYER_FIELD),
  );
}

import {
  boundaryFaces,
  boundingBox,
  cellShape,
  cellVolume,
  validate,
  type HybridMesh,
  type MeshLike,
  type Surface,
  type VoxelImage,
} from '@tetkit/core';
import {
  cellsWhere,
  checkedHybridMesh,
  crossOf,
  distanceBetween,
  pickRows,
  spacingOf,
  toWorld,
  voxelVolume,
} from '@tetkit/core/internal';
import { isGreyImage } from '@tetkit/fields';
import { orientSurface } from '@tetkit/surface';
import { findSurfaceDefects, inspectTopology } from './inspect-shells.js';
import type {
  ImageInventory,
  InspectOptions,
  MaterialInventory,
  MeshInventory,
  PatchInventory,
} from './inventory.js';
import { cellsOf, cornersOf, FaceIndex, nodesOf, triangulated } from './outer-faces.js';
import { enclosesTwice } from './overlaps.js';
import { labelOf, meanOf, rangeOf, Tally, type Total } from './tally.js';

type Shape = Pick<
  MeshInventory,
  'kind' | 'volume' | 'overlaps' | 'shells' | 'holes' | 'defects' | 'patches'
>;

const ofDimension = (mesh: HybridMesh, wanted: number): Int32Array =>
  cellsWhere(mesh, (dimension) => dimension === wanted);
const asMaterial = (total: Total): MaterialInventory => ({
  ...labelOf(total),
  volume: total.measure,
});

/** The face cells of a mesh as triangles, and the face of each. `cornersOfFace` may turn a face round. */
function facesAsTriangles(
  mesh: HybridMesh,
  cornersOfFace: (cell: number) => Int32Array,
): { skin: Surface; faceOf: Int32Array } {
  const cells = ofDimension(mesh, 2);
  const faces = cellsOf(
    mesh.points,
    [...cells].map((cell) => ({
      type: cellShape(mesh.cellTypes[cell]).linearType,
      nodes: cornersOfFace(cell),
    })),
  );
  const labels = mesh.labels ? pickRows(mesh.labels, 1, cells) : new Int32Array(cells.length);
  return triangulated(faces, labels, mesh.patchNames);
}

function measurePatches(
  { points, triangles, patches, patchNames }: Surface,
  faceOf: Int32Array,
): PatchInventory[] {
  const tally = new Tally();
  const cross = new Float64Array(3);
  const centroid = new Float64Array(3);
  for (let t = 0; t < faceOf.length; t++) {
    const twiceArea = crossOf(
      points,
      triangles[3 * t],
      triangles[3 * t + 1],
      triangles[3 * t + 2],
      cross,
    );
    const isNewFace = faceOf[t] !== faceOf[t - 1];
    tally.add(
      patches?.[t] ?? 0,
      twiceArea,
      meanOf(points, triangles, 3 * t, 3, centroid),
      Number(isNewFace),
      cross,
    );
  }
  return tally
    .totals(patchNames)
    .map((total) => ({ ...labelOf(total), area: total.measure / 2, normal: total.direction }));
}

function inspectSurface(mesh: HybridMesh, options: InspectOptions): Shape {
  const { skin, faceOf } = facesAsTriangles(mesh, (cell) => cornersOf(mesh, cell));
  const oriented = orientSurface(skin);
  const topology = inspectTopology(oriented.surface);
  const { shells, holes } = topology;
  return {
    kind: 'surface',
    volume: shells.reduce((sum, { volume = 0 }) => sum + volume, 0),
    overlaps: enclosesTwice(oriented.surface, topology.closedShellOf),
    shells,
    holes,
    defects: findSurfaceDefects(skin, oriented, topology, options),
    patches: mesh.labels
      ? measurePatches(oriented.surface, pickRows(faceOf, 1, oriented.parents))
      : [],
  };
}

function inspectSolids(mesh: HybridMesh): Shape {
  const { faults, volume } = validate(mesh, { manifold: true });
  // Cells that overlap at a face have no proper outer faces.
  const isCrowded = faults.some(({ code }) => code === 'crowded-face');
  const outer = isCrowded ? cellsOf(mesh.points, []) : boundaryFaces(mesh).faces;
  const index = new FaceIndex();
  for (const face of outer.cellTypes.keys()) index.add(nodesOf(outer, face), face);
  const { skin, faceOf } = facesAsTriangles(mesh, (cell) => {
    const face = index.find(cornersOf(mesh, cell));
    return face >= 0 ? nodesOf(outer, face) : cornersOf(mesh, cell);
  });
  const { shells } = inspectTopology(
    triangulated(outer, new Int32Array(outer.cellTypes.length)).skin,
  );
  return {
    kind: 'volume',
    volume,
    shells,
    holes: [],
    defects: faults,
    patches: measurePatches(skin, faceOf),
  };
}

/** The solids or the lines of a mesh, by label. */
function tallyCells(mesh: HybridMesh, dimension: number, measure: (cell: number) => number): Tally {
  const tally = new Tally();
  const centre = new Float64Array(3);
  for (const cell of ofDimension(mesh, dimension)) {
    meanOf(
      mesh.points,
      mesh.cells,
      mesh.cellOffsets[cell],
      cellShape(mesh.cellTypes[cell]).corners,
      centre,
    );
    tally.add(mesh.labels?.[cell] ?? 0, measure(cell), centre);
  }
  return tally;
}

/**
 * Says what a mesh or a surface holds, and what is wrong with it. Throws `bad-mesh` only if its arrays do not fit together.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { inspectMesh } from '@tetkit/mesher';
 * import { toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const { holes } = inspectMesh({ points: cube.points, triangles: cube.triangles.slice(3) });
 * console.log(holes.length, holes[0].edges); // 1 3
 * ```
 */
export function inspectMesh(given: MeshLike, options: InspectOptions = {}): MeshInventory {
  const mesh = checkedHybridMesh(given);
  const { points, pointData = [], cellData = [], pointSets = [], cellSets = [] } = mesh;
  const shape =
    ofDimension(mesh, 3).length > 0 ? inspectSolids(mesh) : inspectSurface(mesh, options);
  const solids = mesh.labels ? tallyCells(mesh, 3, (cell) => cellVolume(mesh, cell)) : new Tally();
  const lines = tallyCells(mesh, 1, (cell) =>
    distanceBetween(points, nodesOf(mesh, cell)[0], nodesOf(mesh, cell)[1]),
  );
  const placed = <T>(onPoints: T[], onCells: T[]): (T & { on: 'points' | 'cells' })[] => [
    ...onPoints.map((item) => ({ ...item, on: 'points' as const })),
    ...onCells.map((item) => ({ ...item, on: 'cells' as const })),
  ];
  return {
    ...shape,
    ...(points.length > 0 && { bounds: boundingBox(points) }),
    area: shape.shells.reduce((sum, { area }) => sum + area, 0),
    materials: solids.totals(mesh.materialNames).map(asMaterial),
    curves: lines
      .totals(mesh.lineNames)
      .map((total) => ({ ...labelOf(total), length: total.measure })),
    fields: placed(pointData, cellData).map(({ name, on, components, values }) => ({
      name,
      on,
      components,
      ...rangeOf(values),
    })),
    sets: placed(pointSets, cellSets).map(({ name, on, indices }) => ({
      name,
      on,
      count: indices.length,
    })),
  };
}

/** The voxels of an image by label. Each run of equal values along i is added at once. */
function tallyVoxels(image: VoxelImage): Tally {
  const { values, shape } = image;
  const volume = Math.abs(voxelVolume(image));
  const tally = new Tally();
  const centre = new Float64Array(3);
  for (let row = 0; row < shape[1] * shape[2]; row++) {
    const first = row * shape[0];
    for (let start = 0, end = 1; start < shape[0]; start = end++) {
      while (end < shape[0] && values[first + end] === values[first + start]) end++;
      centre.set([(start + end - 1) / 2, row % shape[1], Math.floor(row / shape[1])]);
      toWorld(image, centre, 0, centre);
      tally.add(values[first + start], (end - start) * volume, centre, end - start);
    }
  }
  return tally;
}

/**
 * Says what an image holds: its grid, its place in the world, and the volume of each label.
 *
 * @example
 * ```ts
 * import { inspectImage } from '@tetkit/mesher';
 *
 * // 4³ voxels: label 1 below, and label 2 above.
 * const values = new Uint8Array(64).fill(1).fill(2, 32);
 * const image = { values, shape: [4, 4, 4] as const, affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
 * const { kind, labels } = inspectImage(image);
 * console.log(kind, labels.map(({ volume }) => volume)); // labels [ 32, 32 ]
 * ```
 */
export function inspectImage(image: VoxelImage): ImageInventory {
  const { shape, values } = image;
  const corners = new Float64Array(24).map((_, at) => {
    const [corner, axis] = [Math.floor(at / 3), at % 3];
    return corner & (1 << axis) ? shape[axis] - 1 / 2 : -1 / 2;
  });
  for (let at = 0; at < corners.length; at += 3) toWorld(image, corners, at, corners);
  const isGrey = !values.every(Number.isInteger) || isGreyImage(image);
  return {
    kind: isGrey ? 'grey' : 'labels',
    bounds: boundingBox(corners),
    shape,
    spacing: spacingOf(image),
    ...rangeOf(values),
    labels: isGrey ? [] : tallyVoxels(image).totals(image.labelNames).map(asMaterial),
  };
}

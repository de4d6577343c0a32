import {
  cellShape,
  CellType,
  orient,
  TetkitError,
  type HybridMesh,
  type TaskOptions,
  type TetMesh,
} from '@tetkit/core';
import {
  checkpoint,
  findCoincidentPoints,
  findHybridMalformation,
  orientCells,
  pickPointAttributes,
  pickRows,
  requireConforming,
  sequence,
  tagTets,
  tagTriangles,
} from '@tetkit/core/internal';
import { bestSplitting } from './best-splitting.js';
import {
  choicesFor,
  diagonalOf,
  loadCorners,
  MAX_SPLIT_INDICES,
  splitCell,
  writeSplitting,
} from './split-cell.js';
import { weldTolerance } from './weld-blocks.js';

/** Options of {@link splitMesh}. */
export interface SplitOptions extends TaskOptions {
  /** A number for each point that decides the diagonals in place of its index, so that parts split apart still fit together. */
  globalIds?: ArrayLike<number>;
  /**
   * First merge points that coincide, as those between the blocks of a grid do (section 7.3). A
   * number is the tolerance; `true` takes a millionth of the diagonal, or less if cells are thinner. Default: false.
   */
  weld?: boolean | number;
  /** Give every hexahedron the splitting whose worst tet is best, at about twice the time. Default: only where the usual one inverts a tet. */
  best?: boolean;
  /** Refuse a mesh whose faces do not match. It takes longer than the splitting. Default: true. */
  checkConformity?: boolean;
}

/** The result of {@link splitMesh}. */
export interface Split {
  /** The tets, with the materials, fields and sets of their cells, and the patches as triangles. */
  mesh: TetMesh;
  /** For each tet, the cell that it came from. */
  parents: Int32Array;
  /** The tets that are flat or inverted, which warped or concave cells can give (section 7.1). */
  inverted: Int32Array;
  /** For each point, the one that it was; absent if the points are unchanged. */
  pointParents?: Int32Array;
}

/** Progress is reported once for this many cells: soon enough to stop, and too seldom to cost time. */
const CELLS_PER_REPORT = 1 << 18;

/** The most tets that the solids can give. Only a hexahedron's number depends on its diagonals. */
function mostTets({ cellTypes }: HybridMesh): number {
  let most = 0;
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const { dimension, corners } = cellShape(cellTypes[cell]);
    if (dimension === 3) most += corners === 8 ? MAX_SPLIT_INDICES / 4 : corners - 3;
  }
  return most;
}

function splitSolids(
  mesh: HybridMesh,
  options: SplitOptions,
): { tets: Int32Array; parents: Int32Array; inverted: Int32Array } {
  const { points, cells, cellTypes, cellOffsets } = mesh;
  const { globalIds } = options;
  const most = mostTets(mesh);
  const tets = new Int32Array(4 * most);
  const parents = new Int32Array(most);
  const ids = new Float64Array(8);
  const inverted: number[] = [];
  const noteInverted = (from: number, to: number): void => {
    for (let t = from; t < to; t++) {
      if (orient(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]) <= 0) {
        inverted.push(t);
      }
    }
  };
  let count = 0;
  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (cell % CELLS_PER_REPORT === 0) checkpoint(options, 'splitting', cell / cellTypes.length);
    const shape = cellShape(cellTypes[cell]);
    if (shape.dimension < 3) continue;
    const start = cellOffsets[cell];
    const invertedBefore = inverted.length;
    let end = count + splitCell(shape.type, cells, start, tets, 4 * count, globalIds);
    noteInverted(count, end);

    // Only a hexahedron has other splittings with the same faces, and a collapsed one has none.
    if (shape.corners === 8 && (options.best || inverted.length > invertedBefore)) {
      const collapsed = loadCorners(ids, shape.corners, cells, start, globalIds);
      const choices = collapsed ? [] : choicesFor(shape, ids);
      if (choices.length > 1) {
        const best = bestSplitting(choices, points, cells, start);
        end = count + writeSplitting(best, cells, start, tets, 4 * count);
        inverted.length = invertedBefore;
        noteInverted(count, end);
      }
    }
    for (; count < end; count++) parents[count] = cell;
  }
  return {
    tets: count < most ? tets.slice(0, 4 * count) : tets,
    parents: count < most ? parents.slice(0, count) : parents,
    inverted: Int32Array.from(inverted),
  };
}

/** Faces are cut by the same rule as the solids' faces, so they lie on the tets. Lines and vertices are left out. */
function splitFaces(
  { cells, cellTypes, cellOffsets }: HybridMesh,
  { globalIds }: SplitOptions,
): { triangles: Int32Array; parents: Int32Array; leftOut: number[] } {
  const triangles: number[] = [];
  const parents: number[] = [];
  const leftOut: number[] = [];
  const ids = new Float64Array(8);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const { dimension, corners } = cellShape(cellTypes[cell]);
    if (dimension < 2) leftOut.push(cell);
    if (dimension !== 2) continue;
    const start = cellOffsets[cell];
    // A polygon's type has no number of corners.
    const size = corners || cellOffsets[cell + 1] - start;
    if (size > 4) {
      throw new TetkitError(
        'unsupported',
        `cell ${cell} is a polygon of ${size} corners, which is no face of a tet, pyramid, prism or hexahedron`,
      );
    }
    loadCorners(ids, size, cells, start, globalIds);
    const from = size === 4 ? diagonalOf(ids[0], ids[1], ids[2], ids[3]) : 0;
    for (let k = 1; k + 1 < size; k++) {
      const a = cells[start + from];
      const b = cells[start + from + k];
      const c = cells[start + ((from + k + 1) % size)];
      if (a === b || b === c || c === a) continue;
      triangles.push(a, b, c);
      parents.push(cell);
    }
  }
  return { triangles: Int32Array.from(triangles), parents: Int32Array.from(parents), leftOut };
}

/** Drops the points that no tet or triangle uses, such as mid-edge nodes and those that welding replaced. */
function withoutUnusedPoints(
  mesh: TetMesh,
  first?: Int32Array,
): Pick<Split, 'mesh' | 'pointParents'> {
  const { tets, boundary } = mesh;
  const used = new Uint8Array(mesh.points.length / 3);
  for (const indices of [tets, boundary?.triangles ?? []]) {
    for (let at = 0; at < indices.length; at++) used[indices[at]] = 1;
  }
  if (!used.includes(0)) return { mesh };
  const kept = sequence(used.length).filter((v) => used[v]);
  const renumbered = new Int32Array(used.length);
  for (let n = 0; n < kept.length; n++) renumbered[kept[n]] = n;
  // A welded point is in every set that any of its copies was in.
  const pointSets = mesh.pointSets?.map((set) =>
    first ? { ...set, indices: pickRows(first, 1, set.indices) } : set,
  );
  return {
    mesh: {
      ...mesh,
      points: pickRows(mesh.points, 3, kept),
      ...pickPointAttributes({ ...mesh, pointSets }, kept),
      tets: pickRows(renumbered, 1, tets),
      ...(boundary && {
        boundary: { ...boundary, triangles: pickRows(renumbered, 1, boundary.triangles) },
      }),
    },
    pointParents: kept,
  };
}

/**
 * Splits the pyramids, prisms and hexahedra of a mesh into conforming tets on the same points
 * (Dompierre et al. 1999). Second-order cells are split by their corners. Cells whose nodes are in
 * mirror order are turned round.
 */
export function splitMesh(input: HybridMesh, options: SplitOptions = {}): Split {
  const { points, cellTypes } = input;
  const malformation = findHybridMalformation(input);
  if (malformation) throw new TetkitError('bad-mesh', malformation);
  const { globalIds, weld = false, checkConformity = true } = options;
  if (
    globalIds &&
    !(globalIds.length === points.length / 3 && Array.from(globalIds).every(Number.isFinite))
  ) {
    throw new TetkitError(
      'bad-option',
      `globalIds must have a finite number for each of the ${points.length / 3} points`,
    );
  }

  // Join the blocks of a grid (section 7.3).
  const tolerance = weld === true ? weldTolerance(input) : weld;
  const first = tolerance === false ? undefined : findCoincidentPoints(points, tolerance);
  const mesh = first ? { ...input, cells: pickRows(first, 1, input.cells) } : input;
  if (checkConformity) requireConforming(mesh, options);

  // Looking for cells in mirror order takes long, so it waits for an inverted tet to suggest that there are some.
  const asStored = splitSolids(mesh, options);
  const oriented = asStored.inverted.length > 0 ? orientCells(mesh, options) : mesh;
  const { tets, parents, inverted } = oriented === mesh ? asStored : splitSolids(oriented, options);
  const faces = splitFaces(mesh, options);

  const warn = (code: string, message: string): void => options.onWarning?.({ code, message });
  if (faces.leftOut.length > 0) {
    warn(
      'cells-dropped',
      `${faces.leftOut.length} lines and vertices were left out, the first being cell ${faces.leftOut[0]}`,
    );
  }
  if (cellTypes.some((type) => type > CellType.pyramid)) {
    warn(
      'first-order',
      'second-order cells were split by their corners; their other nodes were left out',
    );
  }
  if (inverted.length > 0) {
    warn(
      'inverted',
      `${inverted.length} tets are flat or inverted, because their cells are warped, concave or tangled; the first is tet ${inverted[0]}, of cell ${parents[inverted[0]]}`,
    );
  }
  const boundary = faces.parents.length > 0 && {
    boundary: tagTriangles(mesh, faces.triangles, faces.parents),
  };
  return {
    ...withoutUnusedPoints({ ...tagTets(mesh, tets, parents), ...boundary }, first),
    parents,
    inverted,
  };
}

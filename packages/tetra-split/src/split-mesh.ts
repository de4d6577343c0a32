import {
  CellType,
  TetkitError,
  type HybridMesh,
  type HybridMeshLike,
  type TaskOptions,
  type TetMesh,
} from '@tetkit/core';
import {
  findCoincidentPoints,
  findHybridMalformation,
  matchFaces,
  orientCells,
  pairFaces,
  pickPointAttributes,
  pickRows,
  requireConforming,
  sequence,
  standardHybridMesh,
  tagLines,
  tagTets,
  tagTriangles,
} from '@tetkit/core/internal';
import { chooseDiagonals } from './choose-diagonals.js';
import { findGivenDiagonals, type Diagonals } from './diagonals.js';
import { splitFaces } from './split-faces.js';
import { splitSolids, type SplitSolids } from './split-solids.js';
import { withSteinerPoints } from './steiner-point.js';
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
  /** Add a point within each cell that has an inverted tet whatever its diagonals, if that mends it. Default: false. */
  steiner?: boolean;
  /**
   * Refuse a mesh whose faces do not match. This also finds the quadrilaterals that face two triangles,
   * and cuts them alike. It takes longer than the splitting. Default: true.
   */
  checkConformity?: boolean;
}

/** The result of {@link splitMesh}. */
export interface Split {
  /** The tets, with the materials, fields and sets of their cells, the patches as triangles, and the lines as curves. */
  mesh: TetMesh;
  /** For each tet, the cell that it came from. */
  parents: Int32Array;
  /** The tets that are flat or inverted, which warped or concave cells can give (section 7.1). */
  inverted: Int32Array;
  /** For each point, the one that it was, or -1 for a Steiner point; absent if the points are unchanged. */
  pointParents?: Int32Array;
}

/** Drops the points that no cell uses, such as mid-edge nodes and those that welding replaced. */
function withoutUnusedPoints(
  mesh: TetMesh,
  givenCount: number,
  first?: Int32Array,
): Pick<Split, 'mesh' | 'pointParents'> {
  const { tets, boundary, curves } = mesh;
  const used = new Uint8Array(mesh.points.length / 3);
  for (const indices of [tets, boundary?.triangles ?? [], curves?.lines ?? []]) {
    for (let at = 0; at < indices.length; at++) used[indices[at]] = 1;
  }
  if (!used.includes(0) && used.length === givenCount) return { mesh };
  const kept = sequence(used.length).filter((v) => used[v]);
  const renumbered = new Int32Array(used.length);
  for (let n = 0; n < kept.length; n++) renumbered[kept[n]] = n;
  // A welded point is in every set that any of its copies was in.
  const pointSets = mesh.pointSets?.map((set) =>
    first ? { ...set, indices: set.indices.map((v) => first[v] ?? v) } : set,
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
      ...(curves && { curves: { ...curves, lines: pickRows(renumbered, 1, curves.lines) } }),
    },
    pointParents: kept.map((v) => (v < givenCount ? v : -1)),
  };
}

/** Splits by the rule. Only if that gives a bad cell does it take the slower steps, each of which may leave none. */
function splitAndMend(
  stored: HybridMesh,
  options: SplitOptions,
): SplitSolids & { mesh: HybridMesh; diagonals?: Diagonals } {
  const { globalIds, checkConformity = true } = options;
  const withoutPoints = { ...options, steiner: false };
  let diagonals: Diagonals | undefined;
  if (checkConformity) {
    diagonals = findGivenDiagonals(stored, pairFaces(stored), globalIds);
    requireConforming(stored, options, diagonals.table);
  }
  let solids = splitSolids(stored, diagonals?.turned, withoutPoints);
  if (solids.bad.length === 0) return { ...solids, mesh: stored, diagonals };

  const mesh = orientCells(stored, options);
  if (mesh !== stored || !diagonals) {
    diagonals = findGivenDiagonals(mesh, matchFaces(mesh), globalIds);
    solids = splitSolids(mesh, diagonals.turned, withoutPoints);
  }
  for (const step of options.steiner ? [withoutPoints, options] : [withoutPoints]) {
    if (solids.bad.length === 0) break;
    chooseDiagonals(mesh, diagonals, solids.bad, step);
    solids = splitSolids(mesh, diagonals.turned, step);
  }
  return { ...solids, mesh, diagonals };
}

/**
 * Splits the pyramids, prisms and hexahedra of a mesh into conforming tets on the same points
 * (Dompierre et al. 1999). Where the paper's rule would invert a tet, the diagonals nearby are chosen
 * again. Second-order cells are split by their corners. Cells whose nodes are in mirror order are turned round.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { splitMesh } from '@tetkit/tetra-split';
 *
 * const { mesh, parents, inverted } = splitMesh(hybridBlock(1, ['prism']));
 * console.log(mesh.tets.length / 4, [...parents], inverted.length); // 6 [ 0, 0, 0, 1, 1, 1 ] 0
 * ```
 */
export function splitMesh(given: HybridMeshLike, options: SplitOptions = {}): Split {
  const input = standardHybridMesh(given);
  const { points, cellTypes } = input;
  const malformation = findHybridMalformation(input);
  if (malformation) throw new TetkitError('bad-mesh', malformation);
  const { globalIds, weld = false } = options;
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
  const welded = first ? { ...input, cells: pickRows(first, 1, input.cells) } : input;
  const { mesh, diagonals, tets, parents, inverted, added } = splitAndMend(welded, options);
  const faces = splitFaces(mesh, diagonals, globalIds);

  const warn = (code: string, message: string): void => options.onWarning?.({ code, message });
  if (faces.vertices.length > 0) {
    warn(
      'cells-dropped',
      `${faces.vertices.length} vertex cells were left out, the first being cell ${faces.vertices[0]}`,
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
      `${inverted.length} tets are flat or inverted, because their cells are warped, concave or tangled; the first is tet ${inverted[0]}, of cell ${parents[inverted[0]]}; --steiner or improve may mend them`,
    );
  }
  const boundary = faces.parents.length > 0 && {
    boundary: tagTriangles(mesh, faces.triangles, faces.parents),
  };
  const curves = faces.lines.length > 0 && { curves: tagLines(mesh, Int32Array.from(faces.lines)) };
  const split = withSteinerPoints(
    { ...tagTets(mesh, tets, parents), ...boundary, ...curves },
    added,
  );
  return {
    ...withoutUnusedPoints(split, points.length / 3, first),
    parents,
    inverted: Int32Array.from(inverted),
  };
}

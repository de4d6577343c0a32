import { cellShape } from '../mesh/cell-types.js';
import { cellVolume } from '../mesh/cell-volume.js';
import { findCoincidentPoints } from '../geometry/coincident.js';
import { toHybridMesh } from '../mesh/convert.js';
import { boundaryFaces, matchFaces, type BoundaryFaces } from '../topology/half-faces.js';
import type { HybridMesh } from '../mesh/mesh.js';
import { describeNonConforming, findNonConformingFaces } from './nonconforming.js';
import { findMalformation } from './structure.js';
import { EdgeTable } from '../collections/edge-table.js';
import { standardMesh, type HybridMeshLike, type TetMeshLike } from '../mesh/mesh-like.js';

/** The kinds of fault that {@link validate} finds. */
export type FaultCode =
  | 'malformed'
  | 'not-positive'
  | 'unused-point'
  | 'coincident-point'
  | 'crowded-face'
  | 'same-side-face'
  | 'non-conforming-face'
  | 'non-manifold-edge';

/** One kind of fault in a mesh. */
export interface Fault {
  /** The kind. */
  code: FaultCode;
  /** How many places have it. */
  count: number;
  /** The kind and its first place, in words. */
  message: string;
}

/** Options of {@link validate}. */
export interface ValidateOptions {
  /** Also require exactly two boundary faces at every boundary edge. Default: false. */
  manifold?: boolean;
}

/** The verdict of {@link validate}. */
export interface Validation {
  /** Whether there is no fault. */
  valid: boolean;
  /** One entry for each kind of fault found. */
  faults: Fault[];
  /** The sum of the signed volumes; NaN for a malformed mesh. */
  volume: number;
}

/**
 * Checks that a mesh is one that a solver will accept: arrays that fit together, finite points that
 * are all used and distinct, positive cells (exactly, for tets), and at most two cells at a face,
 * one on each side, sharing it whole. It does not look for cells that overlap without sharing a face.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const { valid, faults } = validate({ points, tets: Int32Array.of(1, 0, 2, 3) });
 * console.log(valid, faults[0].code); // false not-positive
 * ```
 */
export function validate(
  given: TetMeshLike | HybridMeshLike,
  options: ValidateOptions = {},
): Validation {
  const mesh = standardMesh(given);
  const malformation = findMalformation(mesh);
  if (malformation) {
    return {
      valid: false,
      faults: [{ code: 'malformed', count: 1, message: malformation }],
      volume: NaN,
    };
  }
  const hybrid = toHybridMesh(mesh);
  const { volume, notPositive } = measureSolids(hybrid);
  const faults = [
    ...faultAt('not-positive', notPositive, (cell) => `cell ${cell} is flat or inverted`),
    ...pointFaults(hybrid),
    ...faceFaults(hybrid, options),
  ];
  return { valid: faults.length === 0, faults, volume };
}

/** One fault for all the places, which describes the first; or none if there is no place. */
function faultAt<T>(code: FaultCode, places: T[], describe: (first: T) => string): Fault[] {
  if (places.length === 0) return [];
  const more = places.length > 1 ? ` (and ${places.length - 1} more)` : '';
  return [{ code, count: places.length, message: describe(places[0]) + more }];
}

function measureSolids(mesh: HybridMesh): { volume: number; notPositive: number[] } {
  let volume = 0;
  const notPositive: number[] = [];
  for (let cell = 0; cell < mesh.cellTypes.length; cell++) {
    if (cellShape(mesh.cellTypes[cell]).dimension < 3) continue;
    const own = cellVolume(mesh, cell);
    if (!(own > 0)) notPositive.push(cell);
    volume += own;
  }
  return { volume, notPositive };
}

function pointFaults({ points, cells }: HybridMesh): Fault[] {
  const first = findCoincidentPoints(points);
  const used = new Uint8Array(first.length);
  for (let i = 0; i < cells.length; i++) used[cells[i]] = 1;
  const unused: number[] = [];
  const coincident: number[] = [];
  for (let v = 0; v < first.length; v++) {
    if (!used[v]) unused.push(v);
    else if (first[v] !== v) coincident.push(v);
  }
  return [
    ...faultAt('unused-point', unused, (v) => `point ${v} is in no cell`),
    ...faultAt(
      'coincident-point',
      coincident,
      (v) => `point ${v} coincides with point ${first[v]}`,
    ),
  ];
}

function faceFaults(mesh: HybridMesh, { manifold }: ValidateOptions): Fault[] {
  const table = matchFaces(mesh);
  const { cellOf, opposite, crowded, sameSide } = table;
  const boundary = boundaryFaces(mesh, table);
  return [
    ...faultAt('crowded-face', crowded, (h) => `cell ${cellOf[h]} is the third at one face`),
    ...faultAt(
      'same-side-face',
      sameSide,
      (h) => `cells ${cellOf[opposite[h]]} and ${cellOf[h]} lie on the same side of their face`,
    ),
    ...faultAt('non-conforming-face', findNonConformingFaces(boundary), describeNonConforming),
    ...faultAt(
      'non-manifold-edge',
      manifold ? crowdedEdges(boundary) : [],
      ([a, b]) => `more than two boundary faces meet at the edge from point ${a} to ${b}`,
    ),
  ];
}

/** The edges that three or more boundary faces have. */
function crowdedEdges({ faces }: BoundaryFaces): [number, number][] {
  const { cells, cellOffsets } = faces;
  const edges = new EdgeTable(cells.length / 2);
  const faceCounts = new Int32Array(cells.length);
  const crowded: [number, number][] = [];
  for (let face = 0; face + 1 < cellOffsets.length; face++) {
    let a = cells[cellOffsets[face + 1] - 1];
    for (let k = cellOffsets[face]; k < cellOffsets[face + 1]; k++) {
      const b = cells[k];
      const edge = edges.add(a, b);
      faceCounts[edge]++;
      if (faceCounts[edge] === 3) crowded.push([a, b]);
      a = b;
    }
  }
  return crowded;
}

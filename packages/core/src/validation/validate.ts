import { cellShape } from '../mesh/cell-types.js';
import { cellVolume } from '../mesh/cell-volume.js';
import { findCoincidentPoints } from '../geometry/coincident.js';
import { toHybridMesh } from '../mesh/convert.js';
import { boundaryFaces, matchFaces, type BoundaryFaces } from '../topology/half-faces.js';
import type { HybridMesh, TetMesh } from '../mesh/mesh.js';
import { describeNonConforming, findNonConformingFaces } from './nonconforming.js';
import { findMalformation } from './structure.js';
import { TripleTable } from '../collections/triple-table.js';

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
 */
export function validate(mesh: TetMesh | HybridMesh, options: ValidateOptions = {}): Validation {
  const malformation = findMalformation(mesh);
  if (malformation) {
    return {
      valid: false,
      faults: [{ code: 'malformed', count: 1, message: malformation }],
      volume: NaN,
    };
  }
  const faults: Fault[] = [];
  const report = <T>(code: FaultCode, places: T[], describe: (first: T) => string): void => {
    const more = places.length > 1 ? ` (and ${places.length - 1} more)` : '';
    if (places.length > 0) {
      faults.push({ code, count: places.length, message: describe(places[0]) + more });
    }
  };
  const hybrid = toHybridMesh(mesh);

  let volume = 0;
  const notPositive: number[] = [];
  for (let cell = 0; cell < hybrid.cellTypes.length; cell++) {
    if (cellShape(hybrid.cellTypes[cell]).dimension < 3) continue;
    const own = cellVolume(hybrid, cell);
    if (!(own > 0)) notPositive.push(cell);
    volume += own;
  }
  report('not-positive', notPositive, (cell) => `cell ${cell} is flat or inverted`);

  const first = findCoincidentPoints(hybrid.points);
  const used = new Uint8Array(first.length);
  for (let i = 0; i < hybrid.cells.length; i++) used[hybrid.cells[i]] = 1;
  const unused: number[] = [];
  const coincident: number[] = [];
  for (let v = 0; v < first.length; v++) {
    if (!used[v]) unused.push(v);
    else if (first[v] !== v) coincident.push(v);
  }
  report('unused-point', unused, (v) => `point ${v} is in no cell`);
  report('coincident-point', coincident, (v) => `point ${v} coincides with point ${first[v]}`);

  const table = matchFaces(hybrid);
  const { cellOf, opposite } = table;
  report('crowded-face', table.crowded, (h) => `cell ${cellOf[h]} is the third at one face`);
  report(
    'same-side-face',
    table.sameSide,
    (h) => `cells ${cellOf[opposite[h]]} and ${cellOf[h]} lie on the same side of their face`,
  );
  const boundary = boundaryFaces(hybrid, table);
  report('non-conforming-face', findNonConformingFaces(boundary), describeNonConforming);
  if (options.manifold) {
    report(
      'non-manifold-edge',
      crowdedEdges(boundary),
      ([a, b]) => `more than two boundary faces meet at the edge from point ${a} to ${b}`,
    );
  }
  return { valid: faults.length === 0, faults, volume };
}

function crowdedEdges({ faces }: BoundaryFaces): [number, number][] {
  const { cells, cellOffsets } = faces;
  const edges = new TripleTable(cells.length / 2);
  const valence = new Int32Array(cells.length);
  const crowded: [number, number][] = [];
  for (let face = 0; face + 1 < cellOffsets.length; face++) {
    let a = cells[cellOffsets[face + 1] - 1];
    for (let k = cellOffsets[face]; k < cellOffsets[face + 1]; a = cells[k++]) {
      const b = cells[k];
      if (++valence[edges.add(Math.min(a, b), Math.max(a, b), 0)] === 3) crowded.push([a, b]);
    }
  }
  return crowded;
}

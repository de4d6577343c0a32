import {
  TetkitError,
  type HybridMesh,
  type PeriodicSides,
  type WarningOptions,
} from '@tetkit/core';
import { cellsWhere, Growable, halfFaceCorners, matchFaces } from '@tetkit/core/internal';
import { cellsByLabel } from '../cells-by-label.js';
import { warnCellsDropped } from '../losses.js';
import { cyclicPatches, ringStarter } from '../periodic/cyclic-patches.js';
import { findSolidFaces } from '../solid-faces.js';

type FaceMatching = ReturnType<typeof matchFaces>;

/** A run of boundary faces. */
export interface Patch {
  label: number;
  start: number;
  count: number;
}

/** Inner faces of one patch. One is flipped if it runs the other way round than the patch does. */
export interface FaceZone {
  label: number;
  faces: Int32Array;
  flips: Uint8Array;
}

/**
 * A mesh by its faces, as OpenFOAM holds it. Inner faces come first, by owner and then by neighbour,
 * and each faces away from its owner, which is the lower of its two cells. The patches follow.
 */
export interface PolyMesh {
  /** The cell of the mesh for each cell of OpenFOAM's. */
  solids: Int32Array;
  /** The point indices of all faces. */
  corners: Int32Array;
  cornerOffsets: Int32Array;
  owners: Int32Array;
  /** One for each inner face. */
  neighbours: Int32Array;
  patches: Patch[];
  faceZones: FaceZone[];
}

/** The half-faces that the face cells of one label lie on. */
interface TaggedHalfFaces {
  label: number;
  halfFaces: number[];
}

function requireSoundGluing({ crowded, sameSide, cellOf }: FaceMatching): void {
  const fault = crowded.at(0) ?? sameSide.at(0);
  if (fault === undefined) return;
  throw new TetkitError(
    'bad-mesh',
    `cell ${cellOf[fault]} overlaps a neighbour or is inverted, which OpenFOAM cannot hold; find such cells with tetkit quality`,
  );
}

/** Each face goes to the first patch that has it, since OpenFOAM allows it only one. */
function tagHalfFaces(
  mesh: HybridMesh,
  table: FaceMatching,
  options: WarningOptions,
): TaggedHalfFaces[] {
  const taken = new Uint8Array(table.opposite.length);
  const faceCells = cellsWhere(mesh, (dimension) => dimension === 2);
  const { solids, faces } = findSolidFaces(mesh, faceCells);
  const faceLabels = faceCells.map((cell) => mesh.labels?.[cell] ?? 0);
  const loose: number[] = [];
  const repeated: number[] = [];
  const tagged = cellsByLabel(
    faceLabels,
    faceCells.map((_, n) => n),
  ).map(({ label, cells }) => {
    const halfFaces: number[] = [];
    for (const n of cells) {
      const h = table.faceOffsets[solids[n]] + faces[n];
      if (solids[n] < 0) loose.push(faceCells[n]);
      else if (taken[h] || taken[table.opposite[h]]) repeated.push(faceCells[n]);
      else {
        taken[h] = 1;
        halfFaces.push(h);
      }
    }
    return { label, halfFaces };
  });
  warnCellsDropped(mesh, Int32Array.from(loose), 'they are faces of no solid cell', options);
  warnCellsDropped(
    mesh,
    Int32Array.from(repeated),
    'they repeat others, and OpenFOAM holds each face once',
    options,
  );
  return tagged;
}

/** Parts the cells on the two sides of a patch's inner faces, so that both sides are boundary faces of it. */
function makeBaffle({ halfFaces }: TaggedHalfFaces, opposite: Int32Array): void {
  for (const h of halfFaces.filter((own) => opposite[own] >= 0)) {
    halfFaces.push(opposite[h]);
    opposite[opposite[h]] = -1;
    opposite[h] = -1;
  }
}

/** The owner's half of each inner face, in OpenFOAM's upper-triangular order. */
function innerFacesInOrder({ opposite, faceOffsets }: FaceMatching): Growable<Int32Array> {
  const order = new Growable(Int32Array);
  for (let cell = 0; cell + 1 < faceOffsets.length; cell++) {
    const first = order.length;
    for (let h = faceOffsets[cell]; h < faceOffsets[cell + 1]; h++) {
      if (opposite[h] < h) continue;
      // Half-faces are numbered cell by cell, so sorting by twin sorts by neighbour.
      order.push(h);
      let at = order.length - 1;
      for (; at > first && opposite[order.data[at - 1]] > opposite[h]; at--) {
        order.data[at] = order.data[at - 1];
      }
      order.data[at] = h;
    }
  }
  return order;
}

function faceZonesOf(
  tagged: TaggedHalfFaces[],
  inner: Int32Array,
  opposite: Int32Array,
): FaceZone[] {
  const faceOf = new Int32Array(opposite.length);
  inner.forEach((h, face) => {
    faceOf[h] = face;
    faceOf[opposite[h]] = face;
  });
  return tagged.flatMap(({ label, halfFaces }) => {
    const own = halfFaces.filter((h) => opposite[h] >= 0).sort((a, b) => faceOf[a] - faceOf[b]);
    if (own.length === 0) return [];
    const faces = Int32Array.from(own, (h) => faceOf[h]);
    return [{ label, faces, flips: Uint8Array.from(own, (h) => Number(opposite[h] < h)) }];
  });
}

/**
 * The faces of a first-order mesh whose outer faces are all cells. The inner faces of a patch become
 * a face zone, or, if its label is among `baffles`, boundary faces on both sides.
 */
export function toPolyMesh(
  mesh: HybridMesh,
  baffles: Set<number>,
  options: WarningOptions,
  sides: PeriodicSides[] = [],
): PolyMesh {
  const table = matchFaces(mesh);
  requireSoundGluing(table);
  const { opposite, cellOf } = table;
  const tagged = tagHalfFaces(mesh, table, options);
  for (const patch of tagged) if (baffles.has(patch.label)) makeBaffle(patch, opposite);

  const order = innerFacesInOrder(table);
  const inner = order.data.slice(0, order.length);
  const patches: Patch[] = [];
  const cyclic = cyclicPatches(mesh, sides);
  for (const { label, halfFaces } of tagged) {
    const paired = cyclic.get(label)?.halfFaces.map((h) => table.faceOffsets[h >> 3] + (h & 7));
    const outer = paired ?? Int32Array.from(halfFaces.filter((h) => opposite[h] < 0)).sort();
    if (outer.length > 0) patches.push({ label, start: order.length, count: outer.length });
    order.append(outer);
  }
  const halfFaces = order.finish();

  const corners = new Growable(Int32Array, 3 * halfFaces.length);
  const cornerOffsets = new Int32Array(halfFaces.length + 1);
  const ring = new Int32Array(4);
  const startRing = ringStarter(sides);
  for (let face = 0; face < halfFaces.length; face++) {
    const count = halfFaceCorners(mesh, table, halfFaces[face], ring);
    if (face >= inner.length) startRing(ring.subarray(0, count));
    for (let k = 0; k < count; k++) corners.push(ring[k]);
    cornerOffsets[face + 1] = corners.length;
  }

  const solids = cellsWhere(mesh, (dimension) => dimension === 3);
  const numberOf = new Int32Array(mesh.cellTypes.length);
  solids.forEach((cell, n) => {
    numberOf[cell] = n;
  });
  return {
    solids,
    corners: corners.finish(),
    cornerOffsets,
    owners: halfFaces.map((h) => numberOf[cellOf[h]]),
    neighbours: inner.map((h) => numberOf[cellOf[opposite[h]]]),
    patches,
    faceZones: faceZonesOf(tagged, inner, opposite),
  };
}

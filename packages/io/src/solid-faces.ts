import { cellShape, CellType, type HybridMesh } from '@tetkit/core';
import { matchNodes, TripleTable } from '@tetkit/core/internal';

/** A face of a solid as a cell of its own: its type, and which nodes of the solid it has. */
interface FaceCell {
  type: number;
  nodes: readonly number[];
}

const faceCellsByType: FaceCell[][] = [];

export function faceCell(solidType: number, face: number): FaceCell {
  faceCellsByType[solidType] ??= cellShape(solidType).faces.map((_, k) => deriveFace(solidType, k));
  return faceCellsByType[solidType][face];
}

function deriveFace(solidType: number, face: number): FaceCell {
  const { faces, nodes, corners } = cellShape(solidType);
  const types =
    faces[face].length === 3
      ? [CellType.triangle6, CellType.triangle]
      : [CellType.quad9, CellType.quad8, CellType.quad];
  const options = types.map((type) => ({
    type,
    nodes: matchNodes(
      nodes,
      cellShape(type).nodes.map((between) => between.map((corner) => faces[face][corner])),
    ),
  }));
  const isFirstOrder = nodes.length === corners;
  if (isFirstOrder) return options[options.length - 1];
  // The richest type whose nodes the solid has.
  return options.filter((option) => !option.nodes.includes(-1))[0];
}

/** The corners of a face in a form that does not depend on which is listed first. */
interface Ring {
  lowest: number;
  /** The corner after the lowest as the face runs. */
  next: number;
  /** The corner before the lowest. */
  last: number;
  /** The fourth corner, or -1 for a triangle. */
  across: number;
}

/** A corner that a collapsed cell repeats counts once. */
function ringOf(listed: number[]): Ring {
  const distinct = listed.filter((corner, k) => corner !== listed.at(k - 1));
  const corners = distinct.length >= 3 ? distinct : listed;
  const at = corners.indexOf(Math.min(...corners));
  const size = corners.length;
  return {
    lowest: corners[at],
    next: corners[(at + 1) % size],
    last: corners[(at + size - 1) % size],
    across: size === 4 ? corners[(at + 2) % 4] : -1,
  };
}

/** Finds faces by their corners, whichever way they run. */
class RingIndex {
  private readonly table: TripleTable;
  private readonly facesOfKey: number[][] = [];

  constructor(rings: Ring[]) {
    this.table = new TripleTable(rings.length);
    rings.forEach(({ lowest, next, last }, n) => {
      const key = this.table.add(lowest, Math.min(next, last), Math.max(next, last));
      this.facesOfKey[key] ??= [];
      this.facesOfKey[key].push(n);
    });
  }

  /** The faces that have the same lowest corner, with the same two beside it. */
  find({ lowest, next, last }: Ring): number[] {
    const key = this.table.find(lowest, Math.min(next, last), Math.max(next, last));
    return key < 0 ? [] : this.facesOfKey[key];
  }
}

/** Where some face cells lie on solids. */
export interface SolidFaces {
  /** For each, the solid, or -1. */
  solids: Int32Array;
  /** For each, which face of that solid it is. */
  faces: Uint8Array;
}

/** Finds the solid that each of the chosen face cells lies on. Of two, it is the one that it faces away from. */
export function findSolidFaces(mesh: HybridMesh, chosen: Int32Array): SolidFaces {
  const { cells, cellOffsets, cellTypes } = mesh;
  const solids = new Int32Array(chosen.length).fill(-1);
  const faces = new Uint8Array(chosen.length);
  if (chosen.length === 0) return { solids, faces };

  const rings = Array.from(chosen, (cell) => {
    const start = cellOffsets[cell];
    const { corners } = cellShape(cellTypes[cell]);
    // A polygon has no fixed number of corners. One of more than four is the face of no solid.
    const count = corners || cellOffsets[cell + 1] - start;
    return ringOf(count > 4 ? [-1, -1, -1] : [...cells.subarray(start, start + count)]);
  });
  const index = new RingIndex(rings);
  // Marking the corners rules out nearly all inner faces without a look-up.
  const isCorner = new Uint8Array(mesh.points.length / 3);
  for (const { lowest, next, last, across } of rings) {
    for (const corner of [lowest, next, last, across]) if (corner >= 0) isCorner[corner] = 1;
  }

  for (let cell = 0; cell < cellTypes.length; cell++) {
    const shapeFaces = cellShape(cellTypes[cell]).faces;
    const start = cellOffsets[cell];
    for (let face = 0; face < shapeFaces.length; face++) {
      const corners = shapeFaces[face];
      const mayBeChosen =
        isCorner[cells[start + corners[0]]] &&
        isCorner[cells[start + corners[1]]] &&
        isCorner[cells[start + corners[2]]];
      if (!mayBeChosen) continue;
      const ring = ringOf(corners.map((corner) => cells[start + corner]));
      for (const n of index.find(ring)) {
        if (rings[n].across !== ring.across) continue;
        const facesAway = rings[n].next === ring.next;
        if (solids[n] >= 0 && !facesAway) continue;
        solids[n] = cell;
        faces[n] = face;
      }
    }
  }
  return { solids, faces };
}

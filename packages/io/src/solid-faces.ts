import { cellShape, CellType, type HybridMesh } from '@tetkit/core';
import { matchNodes, TripleTable } from '@tetkit/core/internal';

/** A face of a solid as a cell of its own: its type, and which nodes of the solid it has. */
export function faceCell(solidType: number, face: number): { type: number; nodes: number[] } {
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
  return nodes.length > corners
    ? options.filter((option) => !option.nodes.includes(-1))[0]
    : options[options.length - 1];
}

/** For each of the chosen face cells, the solid and the face of it that it lies on, or -1. Of two, it is the one that it faces away from. */
export function findSolidFaces(
  mesh: HybridMesh,
  chosen: Int32Array,
): { solids: Int32Array; faces: Uint8Array } {
  const { cells, cellOffsets, cellTypes } = mesh;
  const solids = new Int32Array(chosen.length).fill(-1);
  const faces = new Uint8Array(chosen.length);
  const table = new TripleTable(chosen.length);
  const owners: number[][] = [];
  const onChosen = new Uint8Array(mesh.points.length / 3);
  /** The lowest corner, then the next and the last as the face runs, then the one across. */
  const ring = (corners: number[]): number[] => {
    const at = corners.indexOf(Math.min(...corners));
    const size = corners.length;
    return [
      corners[at],
      corners[(at + 1) % size],
      corners[(at + size - 1) % size],
      size === 4 ? corners[at ^ 2] : -1,
    ];
  };
  const rings = Array.from(chosen, (cell) =>
    ring([
      ...cells.subarray(cellOffsets[cell], cellOffsets[cell] + cellShape(cellTypes[cell]).corners),
    ]),
  );
  rings.forEach(([low, next, last], n) => {
    (owners[table.add(low, Math.min(next, last), Math.max(next, last))] ??= []).push(n);
    for (const corner of rings[n]) if (corner >= 0) onChosen[corner] = 1;
  });
  for (let cell = 0; cell < cellTypes.length && chosen.length > 0; cell++) {
    const shapeFaces = cellShape(cellTypes[cell]).faces;
    const start = cellOffsets[cell];
    for (let face = 0; face < shapeFaces.length; face++) {
      const corners = shapeFaces[face];
      if (!(
        onChosen[cells[start + corners[0]]] &&
        onChosen[cells[start + corners[1]]] &&
        onChosen[cells[start + corners[2]]]
      )) {
        continue;
      }
      const [low, next, last, across] = ring(corners.map((corner) => cells[start + corner]));
      for (const n of owners[table.find(low, Math.min(next, last), Math.max(next, last))] ?? []) {
        if (rings[n][3] !== across || (solids[n] >= 0 && rings[n][1] !== next)) continue;
        solids[n] = cell;
        faces[n] = face;
      }
    }
  }
  return { solids, faces };
}

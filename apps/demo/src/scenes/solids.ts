import {
  boundingBox,
  boxDiagonal,
  buildHalfFaces,
  CellType,
  toHybridMesh,
  type Box,
  type HybridMesh,
  type TetMesh,
} from '@tetkit/core';
import type { Colour, Scene, Solid } from './scene.js';

export const count = (value: number): string => value.toLocaleString('en-US');
export const figure = (value: number, digits = 5): string =>
  String(Number(value.toPrecision(digits)));

/** The cell across each half-face. A triangle of a surface is one face, with nothing across it. */
function connect(mesh: HybridMesh): Pick<Solid, 'faceOffsets' | 'neighbours'> {
  const { cellTypes } = mesh;
  if (cellTypes[0] === CellType.triangle) {
    return {
      faceOffsets: new Int32Array(cellTypes.length + 1).map((_, n) => n),
      neighbours: new Int32Array(cellTypes.length).fill(-1),
    };
  }
  const { opposite, cellOf, faceOffsets } = buildHalfFaces(mesh);
  return { faceOffsets, neighbours: opposite.map((twin) => (twin < 0 ? -1 : cellOf[twin])) };
}

/** The mesh must have only solid cells, or only triangles. */
export function toSolid(mesh: HybridMesh, colourOf: (cell: number) => Colour): Solid {
  const { points, cells, cellTypes, cellOffsets } = mesh;
  const centres = new Float64Array(3 * cellTypes.length);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const start = cellOffsets[cell];
    const end = cellOffsets[cell + 1];
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = start; at < end; at++) sum += points[3 * cells[at] + axis];
      centres[3 * cell + axis] = sum / (end - start);
    }
  }
  return {
    points,
    cells,
    cellTypes,
    cellOffsets,
    centres,
    ...connect(mesh),
    colouring: {
      on: 'cells',
      colours: new Int32Array(cellTypes.length).map((_, n) => colourOf(n)),
    },
  };
}

export function tetSolid({ points, tets }: TetMesh, colourOf: (tet: number) => Colour): Solid {
  return toSolid(toHybridMesh({ points, tets }), colourOf);
}

export function frameOfBox(box: Box): Scene['frame'] {
  const [x, y, z] = [0, 1, 2].map((axis) => (box[axis] + box[axis + 3]) / 2);
  return { centre: [x, y, z], radius: boxDiagonal(box) / 2 || 1 };
}

export function frameOf(points: Float64Array): Scene['frame'] {
  const box = boundingBox(points);
  const [x, y, z] = [0, 1, 2].map((axis) => (box[axis] + box[axis + 3]) / 2);
  let most = 0;
  for (let at = 0; at < points.length; at += 3) {
    most = Math.max(
      most,
      (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2,
    );
  }
  return { centre: [x, y, z], radius: Math.sqrt(most) || boxDiagonal(box) || 1 };
}

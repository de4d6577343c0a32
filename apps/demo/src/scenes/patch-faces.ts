import { cellShape, type HybridMesh, type LabelNames } from '@tetkit/core';
import { UNNAMED } from './paints.js';
import type { Solid } from './scene.js';

/** Numbers patches by their names, in the order in which they are met. */
export class PatchList {
  private readonly places = new Map<string, number>();

  get names(): string[] {
    return [...this.places.keys()];
  }

  /** A patch without a name goes by its number, as it does in the library's options. */
  placeOf(label: number, names: LabelNames = {}): number {
    const name = names[label] ?? (label === 0 ? UNNAMED : String(label));
    const place = this.places.get(name) ?? this.places.size;
    this.places.set(name, place);
    return place;
  }
}

const keyOf = (corners: number[]): string => corners.sort((a, b) => a - b).join();

/** The patch of each half-face of a mesh's solid cells, from its face cells. Outer faces that it does not list are unnamed. */
export function patchFaces(mesh: HybridMesh, solid: Solid): Pick<Solid, 'patches' | 'patchNames'> {
  const list = new PatchList();
  const listed = new Map<string, number>();
  const isOnListed = new Uint8Array(mesh.points.length / 3);
  mesh.cellTypes.forEach((type, cell) => {
    const { dimension, corners } = cellShape(type);
    if (dimension !== 2) return;
    const start = mesh.cellOffsets[cell];
    const nodes = [...mesh.cells.subarray(start, start + corners)];
    for (const node of nodes) isOnListed[node] = 1;
    listed.set(keyOf(nodes), list.placeOf(mesh.labels?.[cell] ?? 0, mesh.patchNames));
  });

  const { cells, cellOffsets, cellTypes, faceOffsets, neighbours } = solid;
  const patches = new Int32Array(neighbours.length).fill(-1);
  cellTypes.forEach((type, cell) => {
    const start = cellOffsets[cell];
    cellShape(type).faces.forEach((face, k) => {
      const halfFace = faceOffsets[cell] + k;
      const patch = face.every((corner) => isOnListed[cells[start + corner]])
        ? listed.get(keyOf(face.map((corner) => cells[start + corner])))
        : undefined;
      if (patch !== undefined) patches[halfFace] = patch;
      else if (neighbours[halfFace] < 0) patches[halfFace] = list.placeOf(0);
    });
  });
  return { patches, patchNames: list.names };
}

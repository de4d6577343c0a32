import { cellShape, CellType } from '@tetkit/core';
import type { Solid } from '../scenes/scene.js';

const WHOLE_TRIANGLE = [[0, 1, 2]];

/**
 * Finds the faces that a cut leaves in sight. A cell stays or goes whole, by its centre, and has a
 * face in sight only if a neighbour went. That takes two numbers a cell, so moving the cut is one
 * pass over two arrays.
 */
export class Slicer {
  readonly solid: Solid;
  readonly axis: number;
  /** The place of each cell along the axis, from 0 to 1. */
  readonly depths: Float32Array;
  /** The greatest depth of each cell's neighbours; infinite at the boundary. */
  private readonly reaches: Float32Array;

  constructor(solid: Solid, axis: number, [from, to]: readonly number[]) {
    const { centres, faceOffsets, neighbours } = solid;
    const count = centres.length / 3;
    this.solid = solid;
    this.axis = axis;
    const depths = new Float32Array(count);
    const reaches = new Float32Array(count);
    for (let cell = 0; cell < count; cell++) {
      depths[cell] = (centres[3 * cell + axis] - from) / (to - from) || 0;
    }
    for (let cell = 0; cell < count; cell++) {
      let reach = -Infinity;
      for (let h = faceOffsets[cell]; h < faceOffsets[cell + 1]; h++) {
        reach = Math.max(reach, neighbours[h] < 0 ? Infinity : depths[neighbours[h]]);
      }
      reaches[cell] = reach;
    }
    this.depths = depths;
    this.reaches = reaches;
  }

  /** Visits the faces in sight of the cells no deeper than `cut`; with `all`, as between shrunken cells, their other faces too. */
  forEachFace(
    cut: number,
    all: boolean,
    visit: (cell: number, halfFace: number, corners: readonly number[]) => void,
  ): void {
    const { depths, reaches } = this;
    const { faceOffsets, neighbours, cellTypes } = this.solid;
    for (let cell = 0; cell < depths.length; cell++) {
      if (depths[cell] > cut || (reaches[cell] <= cut && !all)) continue;
      const type = cellTypes[cell];
      const faces = type === CellType.triangle ? WHOLE_TRIANGLE : cellShape(type).faces;
      for (let k = 0; k < faces.length; k++) {
        const h = faceOffsets[cell] + k;
        if (all || neighbours[h] < 0 || depths[neighbours[h]] > cut) visit(cell, h, faces[k]);
      }
    }
  }
}

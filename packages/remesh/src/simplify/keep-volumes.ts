import { orient } from '@tetkit/core';
import { crossOf, dot3 } from '@tetkit/core/internal';
import { GHOST_LABEL, Mover, VertexKind, wallsOf, type Editor } from '@tetkit/editing';
import { SIMPLIFYING } from './schedule.js';

/** The volume of each label. */
export function volumesOf({ mesh }: Editor): number[] {
  const { tets, labels, points } = mesh;
  const volumes: number[] = [];
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t)) continue;
    const volume =
      orient(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]) / 6;
    volumes[labels[t]] = (volumes[labels[t]] ?? 0) + volume;
  }
  return volumes;
}

/** Pushes vertices across their walls to keep the volume of each label. Collapses alone would shrink all that is convex. */
export class VolumeKeeper {
  private readonly editor: Editor;
  private readonly mover: Mover;
  private readonly normal = new Float64Array(3);
  private readonly step = new Float64Array(3);

  constructor(editor: Editor) {
    this.editor = editor;
    this.mover = new Mover(editor);
  }

  /** Moves one vertex so that the side which its walls face away from gains a volume. */
  giveBack(v: number, volume: number): void {
    if (!this.gatherIfPushable(v)) return;
    const { normal } = this;
    const { walls, axis } = this.mover.star;
    let area = 0;
    for (let at = 0; at < walls.length; at += 4) {
      crossOf(this.editor.mesh.points, v, walls.data[at + 1], walls.data[at + 2], normal);
      area += dot3(normal, 0, axis, 0) / 2;
    }
    // The faces sweep out a cone.
    this.push((3 * volume) / area);
  }

  /** Moves all walls a little, towards where each label has the volume that it should. */
  restore(wanted: number[]): void {
    const { labels, opposite, points, vertexCount } = this.editor.mesh;
    const { triangles, halfFaces } = wallsOf(this.editor.mesh);
    const areas = wanted.map(() => 0);
    const faceOfVertex = new Int32Array(vertexCount);
    for (let n = 0; n < halfFaces.length; n++) {
      const corners = triangles.subarray(3 * n, 3 * n + 3);
      const area = crossOf(points, corners[0], corners[1], corners[2], this.normal) / 2;
      for (const side of [halfFaces[n], opposite[halfFaces[n]]]) {
        if (labels[side >> 2] !== GHOST_LABEL) areas[labels[side >> 2]] += area;
      }
      for (const v of corners) faceOfVertex[v] = halfFaces[n];
    }

    // A label would have its volume if all its walls moved out by this much.
    const volumes = volumesOf(this.editor);
    const depthLacking = (face: number): number => {
      const label = labels[face >> 2];
      return label === GHOST_LABEL ? 0 : (wanted[label] - volumes[label]) / areas[label];
    };
    for (let v = 0; v < vertexCount; v++) {
      if (!this.gatherIfPushable(v)) continue;
      const face = faceOfVertex[v];
      const share = this.mover.star.hasGhost ? 1 : SIMPLIFYING.interfacePush;
      this.push(share * (depthLacking(face) - depthLacking(opposite[face])));
    }
  }

  /** Gathers a vertex, and says whether it is on a curved wall. Flat walls are never pushed. */
  private gatherIfPushable(v: number): boolean {
    const { constraints, mesh } = this.editor;
    const { star } = this.mover;
    if (constraints.kinds[v] !== VertexKind.onWall || mesh.vertexTets[v] < 0) return false;
    return star.gather(v).findFreedom() === 2 && !star.isFlat();
  }

  private push(distance: number): void {
    const { step, mover } = this;
    const { star } = mover;
    const limit = SIMPLIFYING.mostPush * star.measure().radius();
    const clamped = Math.max(-limit, Math.min(limit, distance));
    for (let k = 0; k < 3; k++) step[k] = clamped * star.axis[k];
    mover.advance(step, SIMPLIFYING.ratingAfterPush * star.worst);
  }
}

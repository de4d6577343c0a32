import { IntList } from '@tetkit/core';
import { VertexKind } from '../constraints/constraints.js';
import { standsForWall } from '../constraints/walls.js';
import type { Editor } from '../editor.js';
import { Edit } from './edit.js';
import type { Proposal } from './proposal.js';

/**
 * Adds a vertex on an edge, on a face or in a tet. The vertex goes in the middle, or at a `point` that must lie
 * on what is split: the parts of a wall are taken to cover it, and are not shown to the guard.
 *
 * @example
 * ```ts
 * import { Editor, openMesh, Splitter, TetShape } from '@tetkit/editing';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * const middle = new Splitter(editor).splitEdge(editor.findEdge(0, 1), 0, 1);
 * console.log(middle, editor.solidCount); // 4 2
 * ```
 */
export class Splitter {
  private readonly editor: Editor;
  private readonly edit: Edit;
  /** The vertices of what is split. */
  private readonly corners = new IntList();
  private readonly ringFaces = new IntList();
  private readonly ringApexes = new IntList();
  private readonly middle = new Float64Array(3);

  constructor(editor: Editor) {
    this.editor = editor;
    this.edit = new Edit(editor, true);
  }

  /** Proposes to split the edge from `a` to `b` of tet `t`, unless a constraint forbids it. The halves of a crease are creases. */
  proposeEdge(t: number, a: number, b: number, point?: Float64Array): Proposal | undefined {
    const { editor, edit, ringFaces } = this;
    if (editor.areBothFrozen(a, b)) return undefined;
    this.start();
    edit.describe('split', a, b);
    this.corners.push(a);
    this.corners.push(b);
    editor.mesh.ring(t, a, b, ringFaces, this.ringApexes);
    for (let n = 0; n < ringFaces.length; n++) this.includeFace(ringFaces.data[n]);
    if (this.splitsFixedFace()) return undefined;

    const crease = editor.constraints.creaseOf(a, b);
    const v = this.addVertex(point, crease > 0);
    if (crease > 0) {
      edit.setCrease(a, b, 0);
      edit.setCrease(a, v, crease);
      edit.setCrease(v, b, crease);
    }
    return edit;
  }

  /** Proposes to split a half-face and its two tets, unless it is fixed. */
  proposeFace(face: number, point?: Float64Array): Proposal | undefined {
    const { mesh } = this.editor;
    this.start();
    for (let k = 0; k < 3; k++) this.corners.push(mesh.faceVertex(face, k));
    this.includeFace(face);
    this.edit.cavity.push(mesh.opposite[face] >> 2);
    if (this.splitsFixedFace()) return undefined;
    this.addVertex(point, false);
    return this.edit;
  }

  /** Proposes to split a tet into four. */
  proposeTet(t: number, point?: Float64Array): Proposal {
    this.start();
    for (let k = 0; k < 4; k++) this.corners.push(this.editor.mesh.tets[4 * t + k]);
    this.edit.cavity.push(t);
    this.addVertex(point, false);
    return this.edit;
  }

  /** Splits an edge, if all new tets are rated above `bound`. Returns the new vertex, or -1. */
  splitEdge(t: number, a: number, b: number, point?: Float64Array, bound = 0): number {
    return this.commit(this.proposeEdge(t, a, b, point), bound);
  }

  /** Splits a face, if all new tets are rated above `bound`. Returns the new vertex, or -1. */
  splitFace(face: number, point?: Float64Array, bound = 0): number {
    return this.commit(this.proposeFace(face, point), bound);
  }

  private commit(proposal: Proposal | undefined, bound: number): number {
    return proposal?.commit(bound) ? this.editor.mesh.vertexCount - 1 : -1;
  }

  private start(): void {
    this.edit.start();
    this.corners.length = 0;
  }

  /** Adds the tet of a half-face to the cavity, and the face to the walls that are split if it is one. */
  private includeFace(face: number): void {
    const { mesh } = this.editor;
    this.edit.cavity.push(face >> 2);
    if (mesh.tags[face] === 0) return;
    const wall = standsForWall(mesh, face) ? face : mesh.opposite[face];
    this.edit.facesBefore.push4(
      mesh.faceVertex(wall, 0),
      mesh.faceVertex(wall, 1),
      mesh.faceVertex(wall, 2),
      mesh.tags[face],
    );
  }

  private splitsFixedFace(): boolean {
    const { data, length } = this.edit.facesBefore;
    for (let at = 0; at < length; at += 4) {
      if (this.editor.areFacesFixed(data[at + 3])) return true;
    }
    return false;
  }

  /** Summing offsets from one corner keeps a coordinate exact if all corners share it. */
  private findMiddle(): Float64Array {
    const { middle } = this;
    const { data, length } = this.corners;
    const { points } = this.editor.mesh;
    for (let k = 0; k < 3; k++) {
      const first = points[3 * data[0] + k];
      let offset = 0;
      for (let n = 1; n < length; n++) offset += points[3 * data[n] + k] - first;
      middle[k] = first + offset / length;
    }
    return middle;
  }

  /** Each tet and wall face gives one part for each corner of what is split: itself, with the new vertex in that corner's place. */
  private addVertex(point: Float64Array | undefined, onCurve: boolean): number {
    const { edit, corners } = this;
    const { facesBefore, facesAfter, cavity } = edit;
    let kind: number = facesBefore.length > 0 ? VertexKind.onWall : VertexKind.inner;
    if (onCurve) kind = VertexKind.onCurve;
    const v = edit.addVertex(point ?? this.findMiddle(), kind);

    for (let c = 0; c < corners.length; c++) {
      const corner = corners.data[c];
      for (let n = 0; n < cavity.length; n++) edit.addChangedTet(cavity.data[n], corner, v);
      for (let at = 0; at < facesBefore.length; at += 4) {
        for (let k = 0; k < 3; k++) {
          const old = facesBefore.data[at + k];
          facesAfter.push(old === corner ? v : old);
        }
        facesAfter.push(facesBefore.data[at + 3]);
      }
    }
    return v;
  }
}

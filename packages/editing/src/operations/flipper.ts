import { IntList } from '@tetkit/core';
import { crossOf, dot3, EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import { standsForWall } from '../constraints/walls.js';
import type { Editor } from '../editor.js';
import { Edit } from './edit.js';
import type { Proposal } from './proposal.js';
import { MAX_RING, RingTriangulator } from './ring-triangulator.js';

/** A flip must gain this share, so that rounding cannot make two flips undo each other for ever. */
const LEAST_GAIN = 1e-6;

/** The two faces of a flipped wall edge may bend by 120°. More than that is a fold rather than a shape. */
const LEAST_BEND_COSINE = -0.5;

/** Options of {@link Flipper}. */
export interface FlipperOptions {
  /** No flip makes an edge whose squared length in the metric is above this, except in filler. Default: no limit. */
  maxSquaredLength?: number;
  /** Whether edges in walls may be flipped, which changes the volume on each side a little. Default: true. */
  flipsWalls?: boolean;
}

/** The least rating that counts as better than another. */
function betterThan(rating: number): number {
  return rating + LEAST_GAIN * Math.abs(rating);
}

/**
 * Flips: changes of connectivity that keep all vertices. Each takes a `bound` that the new tets must be
 * rated above. Without one, they must be better than the worst of the old.
 *
 * @example
 * ```ts
 * import { Editor, Flipper, openMesh, TetShape } from '@tetkit/editing';
 *
 * // Two flat tets share the face 0 1 2. Three tets round the edge 3 4 have better angles.
 * const points = Float64Array.of(2, 0, 0, -1, 2, 0, -1, -2, 0, 0, 0, 0.8, 0, 0, -0.8);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3, 1, 0, 2, 4) };
 * const editor = new Editor({ ...openMesh(mesh), metric: new TetShape() });
 * console.log(new Flipper(editor).removeFace(3, 0), editor.solidCount); // true 3
 * ```
 */
export class Flipper {
  private readonly editor: Editor;
  private readonly maxSquaredLength: number;
  private readonly flipsWalls: boolean;
  private readonly edit: Edit;
  private readonly ring: RingTriangulator;
  /** The places in the ring of its wall faces. */
  private readonly wallPlaces = new IntList();
  private readonly otherFaces = new IntList();
  private readonly otherApexes = new IntList();
  private readonly normals = new Float64Array(6);

  constructor(editor: Editor, options: FlipperOptions = {}) {
    this.editor = editor;
    this.maxSquaredLength = options.maxSquaredLength ?? Infinity;
    this.flipsWalls = options.flipsWalls ?? true;
    this.edit = new Edit(editor, false);
    this.ring = new RingTriangulator(editor, (p, q, label) => this.allowsEdge(p, q, label));
  }

  /** Makes the first flip at a tet that raises the worst rating among the tets that it replaces. */
  improve(t: number): boolean {
    const { tets } = this.editor.mesh;
    for (let e = 0; e < 6; e++) {
      if (this.removeEdge(t, tets[4 * t + EDGE_STARTS[e]], tets[4 * t + EDGE_ENDS[e]])) return true;
    }
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (this.removeFace(h)) return true;
    }
    return false;
  }

  /** Makes the flip of {@link proposeFaceRemoval}, and returns whether it could. */
  removeFace(face: number, bound?: number): boolean {
    return this.proposeFaceRemoval(face, bound)?.commit(-Infinity) ?? false;
  }

  /** Makes the flip of {@link proposeEdgeRemoval}, and returns whether it could. */
  removeEdge(t: number, a: number, b: number, bound?: number, maxRing?: number): boolean {
    return this.proposeEdgeRemoval(t, a, b, bound, maxRing)?.commit(-Infinity) ?? false;
  }

  /** Proposes the 2-3 flip, which replaces the two tets at a half-face by three round a new edge. A wall is never removed. */
  proposeFaceRemoval(face: number, bound?: number): Proposal | undefined {
    const { editor, edit } = this;
    const { mesh, ratings } = editor;
    const twin = mesh.opposite[face];
    const label = mesh.labels[face >> 2];
    const top = mesh.tets[face];
    const bottom = mesh.tets[twin];
    const a = mesh.faceVertex(face, 0);
    const b = mesh.faceVertex(face, 1);
    const c = mesh.faceVertex(face, 2);
    if (mesh.tags[face] !== 0 || (top | bottom | a | b | c) < 0 || top === bottom) return undefined;

    edit.start();
    edit.cavity.push(face >> 2);
    edit.cavity.push(twin >> 2);
    edit.addTet(top, bottom, a, b, label);
    edit.addTet(top, bottom, b, c, label);
    edit.addTet(top, bottom, c, a, label);
    const least = bound ?? betterThan(Math.min(ratings[face >> 2], ratings[twin >> 2]));
    if (!(edit.rate(least) > least) || !this.allowsEdge(top, bottom, label)) return undefined;
    return editor.isTangled && editor.mayHaveEdge(top, bottom) ? undefined : edit;
  }

  /**
   * Proposes to remove the edge from `a` to `b` of tet `t` by the best triangulation of its ring, which includes the
   * 3-2 and 4-4 flips. An edge in a wall gives way to the other diagonal of its two faces, as in the 2-2 flip. A crease is never removed.
   * @param maxRing - An edge with more tets than this, ghosts included, is left alone. Default and limit: 12.
   */
  proposeEdgeRemoval(
    t: number,
    a: number,
    b: number,
    bound?: number,
    maxRing = MAX_RING,
  ): Proposal | undefined {
    const { editor, edit, ring, wallPlaces } = this;
    if ((a | b) < 0 || editor.constraints.creaseOf(a, b) > 0 || editor.areBothFrozen(a, b)) {
      return undefined;
    }
    const count = ring.load(t, a, b);
    if (count > Math.min(maxRing, MAX_RING) || count < 3) return undefined;

    const { mesh, ratings } = editor;
    let worst = Infinity;
    wallPlaces.length = 0;
    for (let n = 0; n < count; n++) {
      const face = ring.faces.data[n];
      worst = Math.min(worst, ratings[face >> 2]);
      if (mesh.tags[face] !== 0) wallPlaces.push(n);
    }

    const least = bound ?? betterThan(worst);
    edit.start();
    edit.describe('flip', a, b, least);
    const rating =
      wallPlaces.length === 0
        ? ring.triangulate(0, count - 1, mesh.labels[t], least, edit)
        : this.planWallFlip(a, b, least);
    if (!(rating > least) || (editor.isTangled && this.repeatsSomething())) return undefined;
    for (let n = 0; n < count; n++) edit.cavity.push(ring.faces.data[n] >> 2);
    return edit.rated(rating);
  }

  private allowsEdge(p: number, q: number, label: number): boolean {
    if (this.maxSquaredLength === Infinity) return true;
    if ((p | q) < 0 || label === this.editor.fillerLabel) return true;
    return !(this.editor.squaredLength(p, q) > this.maxSquaredLength);
  }

  /** The wall cuts the ring in two, and each side is triangulated by itself. Returns the worst new rating, or -Infinity. */
  private planWallFlip(a: number, b: number, bound: number): number {
    const { editor, edit, ring, wallPlaces } = this;
    const { tags, labels } = editor.mesh;
    if (!this.flipsWalls || wallPlaces.length !== 2) return -Infinity;
    const first = wallPlaces.data[0];
    const second = wallPlaces.data[1];
    const firstFace = ring.faces.data[first];
    const secondFace = ring.faces.data[second];
    if (tags[firstFace] !== tags[secondFace] || editor.areFacesFixed(tags[firstFace])) {
      return -Infinity;
    }

    const oneSide = ring.triangulate(first, second, labels[firstFace >> 2], bound, edit);
    if (!(oneSide > bound)) return -Infinity;
    const firstAgain = first + ring.faces.length;
    const otherSide = ring.triangulate(second, firstAgain, labels[secondFace >> 2], bound, edit);
    if (!(otherSide > bound) || this.isDiagonalTaken(first, second)) return -Infinity;

    // The old faces are p, q, c and q, p, d, turned as the wall is.
    const isOutward = standsForWall(editor.mesh, firstFace);
    const p = isOutward ? b : a;
    const q = isOutward ? a : b;
    const c = ring.apexes.data[first];
    const d = ring.apexes.data[second];
    if (!editor.isTangled && this.foldsWall(p, q, c, d)) return -Infinity;
    const tag = tags[firstFace];
    edit.facesBefore.push4(p, q, c, tag);
    edit.facesBefore.push4(q, p, d, tag);
    edit.facesAfter.push4(p, d, c, tag);
    edit.facesAfter.push4(q, c, d, tag);
    return Math.min(oneSide, otherSide);
  }

  /**
   * Whether the new diagonal of a wall is in the mesh already. If one side of the wall is a single tet, the
   * diagonal is an edge of that tet, and it is enough that no wall has it.
   */
  private isDiagonalTaken(first: number, second: number): boolean {
    const { editor, otherFaces } = this;
    const { faces, apexes } = this.ring;
    const c = apexes.data[first];
    const d = apexes.data[second];
    const isFirstSideSingle = second === first + 1;
    const isSecondSideSingle = second === first + faces.length - 1;
    if (!isFirstSideSingle && !isSecondSideSingle) return editor.mayHaveEdge(c, d);
    if (editor.areBothFrozen(c, d)) return true;

    const single = faces.data[isFirstSideSingle ? first : second] >> 2;
    editor.mesh.ring(single, c, d, otherFaces, this.otherApexes);
    for (let n = 0; n < otherFaces.length; n++) {
      if (editor.mesh.tags[otherFaces.data[n]] !== 0) return true;
    }
    return false;
  }

  private foldsWall(p: number, q: number, c: number, d: number): boolean {
    const { normals } = this;
    const { points } = this.editor.mesh;
    const sizes = crossOf(points, p, d, c, normals) * crossOf(points, q, c, d, normals, 3);
    return !(dot3(normals, 0, normals, 3) > LEAST_BEND_COSINE * sizes);
  }

  /** Whether a new edge, or the one new face of a 3-2 flip, is elsewhere in the mesh. Only inverted tets allow that. */
  private repeatsSomething(): boolean {
    const { editor, otherApexes } = this;
    const { faces, apexes } = this.ring;
    const { fresh } = this.edit;
    // New tets come in pairs, one pair for each triangle; its chord is the first tet's second and last vertex.
    for (let at = 0; at < fresh.length; at += 8) {
      const p = fresh.data[at + 1];
      const q = fresh.data[at + 3];
      const gap = Math.abs(apexes.indexOf(p) - apexes.indexOf(q));
      const isOldEdge = gap === 1 || gap === faces.length - 1;
      if ((p | q) >= 0 && !isOldEdge && editor.mayHaveEdge(p, q)) return true;
    }
    const [p, q, r] = apexes.data;
    if (faces.length > 3 || (p | q | r) < 0) return false;
    editor.mesh.ring(faces.data[0] >> 2, p, q, this.otherFaces, otherApexes);
    return otherApexes.indexOf(r) >= 0;
  }
}

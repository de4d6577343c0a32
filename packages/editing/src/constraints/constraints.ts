import type { Surface } from '@tetkit/core';
import { allocate, EdgeTable, enlarged, isShared } from '@tetkit/core/internal';
import { FeatureStrength, type Features } from '@tetkit/surface';
import type { Repeater } from '../periodic/intent.js';
import { NO_UNDO, type IntStore, type UndoLog } from '../state/undo-log.js';

/** How a vertex may move. Each kind is held more tightly than the one before, so kinds can be compared. */
export const VertexKind = {
  /** Moves freely. */
  inner: 0,
  /** Slides in its wall. A wall is any tagged face: on the boundary, between materials, or in a patch. */
  onWall: 1,
  /** Slides along its creases. */
  onCurve: 2,
  /** Stays, unless its creases are given up. */
  corner: 3,
  /** Stays in any case. */
  pinned: 4,
  /** Stays, and no vertex is merged into it. Solids touch here, so that no walk from one tet finds all of its star. */
  frozen: 5,
} as const;

/**
 * The strength of the edges of curve 0. Each later curve has the next strength, so splits and collapses,
 * which hand on a crease's strength, keep the curves apart.
 */
export const FIRST_CURVE = FeatureStrength.hard + 1;

/**
 * What the edits of a mesh must keep. A vertex has a kind. An edge may be a crease, which can be split and
 * shortened but not flipped away. A curve is a chain of creases that has a number and need not lie in a wall. A face with a tag is a wall, which no tet may cross, and the faces with some tags are fixed.
 */
export class Constraints {
  /** The {@link VertexKind} of each vertex. The array is replaced when it grows. */
  kinds: Uint8Array;
  /** Whether any edge has been made part of a curve. Until then, creases need only be looked for in walls. */
  hasCurves = false;
  /** What repeats the edits of a periodic cell's sides on the opposite ones. @internal */
  pairing?: Repeater;
  private edges: EdgeTable;
  /** The strength of each edge in the table. */
  private readonly strengths: IntStore;
  /** 1 for each tag whose faces are fixed. */
  private fixedTags: Uint8Array;

  /**
   * Starts with no constraint.
   * @param shared - Whether to keep the arrays in memory that other threads can see.
   */
  constructor(vertexCapacity: number, shared = false) {
    this.kinds = allocate(Uint8Array, vertexCapacity, shared);
    this.edges = new EdgeTable(16, shared);
    this.strengths = { data: allocate(Int32Array, 16, shared) };
    this.fixedTags = allocate(Uint8Array, 0, shared);
  }

  /** Sets the kind of a vertex, which may be a new one. */
  setKind(v: number, kind: number): void {
    if (v >= this.kinds.length) this.kinds = enlarged(this.kinds, 2 * v + 1);
    this.kinds[v] = kind;
  }

  /** Keeps a vertex where it is. */
  pin(v: number): void {
    this.kinds[v] = Math.max(this.kinds[v], VertexKind.pinned);
  }

  /** The `FeatureStrength` of the crease between two vertices, or 0 if there is none. */
  creaseOf(a: number, b: number): number {
    const { kinds } = this;
    if (!(kinds[a] >= VertexKind.onCurve && kinds[b] >= VertexKind.onCurve)) return 0;
    const edge = this.edges.find(a, b);
    return edge < 0 ? 0 : this.strengths.data[edge];
  }

  /** Makes an edge a crease, or with strength 0 an ordinary edge. It counts as a crease only while both ends are on curves or held more tightly. */
  setCrease(a: number, b: number, strength: number, log: UndoLog = NO_UNDO): void {
    const { strengths } = this;
    const edge = this.edges.add(a, b);
    if (edge === strengths.data.length) strengths.data = enlarged(strengths.data, 2 * edge);
    log.write(strengths, edge, strength);
  }

  /** Makes an edge part of a curve, whose number is from 0. Once all edges are set, call `pinCurveCorners`. */
  setCurve(a: number, b: number, curve: number): void {
    this.hasCurves = true;
    this.kinds[a] = Math.max(this.kinds[a], VertexKind.onCurve);
    this.kinds[b] = Math.max(this.kinds[b], VertexKind.onCurve);
    this.setCrease(a, b, FIRST_CURVE + curve);
  }

  /** Calls a function for each edge of a curve. */
  forEachCurveEdge(visit: (a: number, b: number, curve: number) => void): void {
    this.forEachCrease((a, b, strength) => {
      if (strength >= FIRST_CURVE) visit(a, b, strength - FIRST_CURVE);
    });
  }

  /** Calls a function for each crease. */
  forEachCrease(visit: (a: number, b: number, strength: number) => void): void {
    const { edges, strengths } = this;
    for (let edge = 0; edge < edges.size; edge++) {
      const strength = strengths.data[edge];
      if (strength > 0) visit(edges.lowEnd(edge), edges.highEnd(edge), strength);
    }
  }

  /** Forbids splitting and flipping the faces with a tag. To keep them from moving, pin their vertices too. */
  fixFaces(tag: number): void {
    if (tag >= this.fixedTags.length) this.fixedTags = enlarged(this.fixedTags, tag + 1);
    this.fixedTags[tag] = 1;
  }

  /** Whether the faces with a tag are fixed. */
  areFacesFixed(tag: number): boolean {
    return tag < this.fixedTags.length && this.fixedTags[tag] === 1;
  }

  /** Replaces all kinds and creases by those that a surface on the same vertices, and its features, call for. */
  setFeatures({ triangles }: Surface, { creases, strengths, corners }: Features): void {
    const { kinds } = this;
    kinds.fill(VertexKind.inner);
    for (const v of triangles) kinds[v] = VertexKind.onWall;
    for (const v of creases) kinds[v] = VertexKind.onCurve;
    for (let v = 0; v < corners.length; v++) {
      if (corners[v] === 0) continue;
      kinds[v] = corners[v] === FeatureStrength.hard ? VertexKind.pinned : VertexKind.corner;
    }
    this.edges = new EdgeTable(16, isShared(kinds));
    this.strengths.data.fill(0);
    this.hasCurves = false;
    for (let n = 0; n < strengths.length; n++) {
      this.setCrease(creases[2 * n], creases[2 * n + 1], strengths[n]);
    }
  }
}

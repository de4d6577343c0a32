import { TetkitError } from '../tasks/errors.js';
import { hashTriple } from '../collections/triple-table.js';
import { IntList } from '../collections/int-list.js';
import { allocate, enlarged } from '../collections/storage.js';

/** The vertex at infinity. A ghost tet joins it to a boundary face, so that every face has two tets and every edge a closed ring. */
export const GHOST = -1;
/** The first vertex of a tet that is on the free list. */
export const DEAD = -2;

/** Three corners for each face of a tet, counter-clockwise from outside. */
export const FACE_CORNERS = /* @__PURE__ */ Int8Array.of(1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1);

/** At 4i + j, the corner k for which i, j, k and the last are in positive order. */
// prettier-ignore
export const THIRD_CORNER = /* @__PURE__ */ Int8Array.of(
  0, 2, 3, 1,
  3, 0, 0, 2,
  1, 3, 0, 0,
  2, 0, 1, 0,
);

/** Half-faces must fit in 31 bits. */
const MAX_TETS = 2 ** 29;

/** The half-face opposite a vertex that tet `t` is known to have. It is a sum, since the processor cannot predict a search. */
function faceOpposite(tets: Int32Array, t: number, v: number): number {
  const h = 4 * t;
  return (
    h + Number(tets[h + 1] === v) + 2 * Number(tets[h + 2] === v) + 3 * Number(tets[h + 3] === v)
  );
}

/**
 * A tet mesh that can be changed in place. Tet `t` is in slot `t` of the arrays, and keeps that slot for
 * as long as it exists; a slot that has been given up is used again. Ghost tets, which have the vertex
 * -1, close the boundary. The arrays are replaced when the mesh grows, so read them again after any
 * call that adds something.
 */
export class EditableMesh {
  /** x, y, z of each vertex. */
  points: Float64Array;
  /** How many vertices there have been. One that has gone keeps its number, and has no tet. */
  vertexCount = 0;
  /** A tet at each vertex, or -1 if it has none. */
  vertexTets: Int32Array;
  /** Four vertices for each slot. The first is -2 if the slot is free. */
  tets: Int32Array;
  /** The twin of each half-face. Half-face `4t + i` is the face of tet `t` opposite its corner `i`. */
  opposite: Int32Array;
  /** How many slots have ever been used. */
  slots = 0;
  /** How many slots are in use, ghosts included. */
  liveCount = 0;
  /** A number for each tet, such as its material. Empty in a mesh that is not tagged. */
  labels: Int32Array;
  /** A number for each half-face, the same on its twin, or 0 for none. Empty in a mesh that is not tagged. */
  tags: Int32Array;
  /** A scratch flag for each tet, which every operation leaves 0. */
  marks: Uint8Array;
  /** The tets that the last {@link replace} made, in the order given. */
  readonly created = new IntList();
  /** The head of the free list, which runs on through each free tet's first entry of `opposite`. */
  firstFree = -1;
  private readonly tagged: boolean;
  /** The hash table of {@link glue}. An entry is a half-face plus one, and its three vertices. */
  private openFaces = new Int32Array(4 * 256);

  /**
   * @param tagged - Whether the mesh has `labels` and `tags`.
   * @param shared - Whether its arrays are in memory that other threads can see.
   */
  constructor(vertexCapacity: number, tetCapacity: number, tagged = false, shared = false) {
    const vertices = Math.max(16, Math.ceil(vertexCapacity));
    const tets = Math.max(16, Math.ceil(Math.min(tetCapacity, MAX_TETS)));
    this.tagged = tagged;
    this.points = allocate(Float64Array, 3 * vertices, shared);
    this.vertexTets = allocate(Int32Array, vertices, shared);
    this.tets = allocate(Int32Array, 4 * tets, shared);
    this.opposite = allocate(Int32Array, 4 * tets, shared);
    this.marks = allocate(Uint8Array, tets, shared);
    this.labels = allocate(Int32Array, tagged ? tets : 0, shared);
    this.tags = allocate(Int32Array, tagged ? 4 * tets : 0, shared);
  }

  /** Gives the next vertex a place without adding it, so that tets with it can be measured. Returns its number. */
  stageVertex(x: number, y: number, z: number): number {
    const v = this.vertexCount;
    if (v === this.vertexTets.length) {
      this.vertexTets = enlarged(this.vertexTets, 2 * v);
      this.points = enlarged(this.points, 6 * v);
    }
    this.vertexTets[v] = -1;
    this.moveVertex(v, x, y, z);
    return v;
  }

  /** Adds a vertex that has no tet yet, and returns it. */
  addVertex(x: number, y: number, z: number): number {
    this.stageVertex(x, y, z);
    return this.vertexCount++;
  }

  /** Sets the place of a vertex, with no check. */
  moveVertex(v: number, x: number, y: number, z: number): void {
    this.points[3 * v] = x;
    this.points[3 * v + 1] = y;
    this.points[3 * v + 2] = z;
  }

  /** Makes sure that `count` more tets can be taken without the arrays being replaced. */
  reserve(count: number): void {
    if (this.liveCount + count <= this.marks.length) return;
    if (this.liveCount + count > MAX_TETS) {
      throw new TetkitError(
        'limit-exceeded',
        'the mesh would pass the limit of 2^29 tets; make it in parts',
      );
    }
    const capacity = Math.min(MAX_TETS, Math.ceil(1.5 * (this.liveCount + count)));
    this.tets = enlarged(this.tets, 4 * capacity);
    this.opposite = enlarged(this.opposite, 4 * capacity);
    this.marks = enlarged(this.marks, capacity);
    if (!this.tagged) return;
    this.labels = enlarged(this.labels, capacity);
    this.tags = enlarged(this.tags, 4 * capacity);
  }

  /** Takes a reserved tet, whose entries are then the caller's to write. */
  take(): number {
    const t = this.firstFree;
    this.liveCount++;
    if (t < 0) return this.slots++;
    this.firstFree = this.opposite[4 * t];
    return t;
  }

  /** Puts a tet's slot on the free list. */
  release(t: number): void {
    this.tets[4 * t] = DEAD;
    this.opposite[4 * t] = this.firstFree;
    this.marks[t] = 0;
    this.firstFree = t;
    this.liveCount--;
  }

  /** Whether a tet is in use and no ghost. */
  isSolid(t: number): boolean {
    const { tets } = this;
    return (tets[4 * t] | tets[4 * t + 1] | tets[4 * t + 2] | tets[4 * t + 3]) >= 0;
  }

  /** The corner of a tet at which a vertex is, or -1. */
  cornerOf(t: number, v: number): number {
    const { tets } = this;
    if (tets[4 * t] === v) return 0;
    if (tets[4 * t + 1] === v) return 1;
    if (tets[4 * t + 2] === v) return 2;
    return tets[4 * t + 3] === v ? 3 : -1;
  }

  /** Vertex 0, 1 or 2 of a half-face. */
  faceVertex(halfFace: number, k: number): number {
    return this.tets[(halfFace & ~3) + FACE_CORNERS[3 * (halfFace & 3) + k]];
  }

  /** Lists the tets at a vertex, ghosts too, each by its half-face opposite the vertex. */
  star(v: number, out: IntList): IntList {
    const { tets, opposite, marks } = this;
    const first = this.vertexTets[v];
    out.length = 0;
    if (first < 0) return out;
    marks[first] = 1;
    out.push(faceOpposite(tets, first, v));
    for (let at = 0; at < out.length; at++) {
      const away = out.data[at];
      for (let k = 1; k < 4; k++) {
        const next = opposite[away ^ k] >> 2;
        if (marks[next] !== 0) continue;
        marks[next] = 1;
        out.push(faceOpposite(tets, next, v));
      }
    }
    for (let at = 0; at < out.length; at++) marks[out.data[at] >> 2] = 0;
    return out;
  }

  /**
   * Lists the ring of the edge from `a` to `b`, which tet `t` has. Entry n is a half-face at the edge,
   * and `apexes` n its third vertex; its tet is the positive a, b, apex n, apex n + 1.
   */
  ring(t: number, a: number, b: number, faces: IntList, apexes: IntList): void {
    const { tets, opposite } = this;
    const i = this.cornerOf(t, a);
    const j = this.cornerOf(t, b);
    const third = THIRD_CORNER[4 * i + j];
    const first = 4 * t + 6 - i - j - third;
    faces.length = 0;
    apexes.length = 0;
    let face = first;
    let apex = tets[4 * t + third];
    do {
      faces.push(face);
      apexes.push(apex);
      const next = tets[face];
      face = opposite[(face & ~3) + this.cornerOf(face >> 2, apex)];
      apex = next;
    } while (face !== first);
  }

  /**
   * Replaces the tets of a cavity by others with the same boundary, given as four vertices each.
   * Faces on that boundary keep their tags and inner ones get none; labels are the caller's to set.
   * A vertex that no new tet has must have been inside the cavity, and is left without a tet.
   */
  replace(cavity: IntList, fresh: IntList): void {
    const count = fresh.length >> 2;
    const { created, tagged } = this;
    this.reserve(count);
    const { tets, opposite, marks, tags, vertexTets } = this;
    const mask = this.clearOpenFaces(2 * fresh.length + 8 * cavity.length);

    // The faces round the cavity are left open, and the cavity's tets are given up.
    for (let n = 0; n < cavity.length; n++) marks[cavity.data[n]] = 1;
    for (let n = 0; n < cavity.length; n++) {
      const first = 4 * cavity.data[n];
      for (let h = first; h < first + 4; h++) {
        if (tets[h] >= 0) vertexTets[tets[h]] = -1;
        if (marks[opposite[h] >> 2] === 0) this.glue(opposite[h], mask);
      }
    }
    for (let n = 0; n < cavity.length; n++) this.release(cavity.data[n]);

    // Each face of a new tet finds its twin among the open faces, or waits there for it.
    created.length = 0;
    for (let n = 0; n < count; n++) {
      const t = this.take();
      created.push(t);
      for (let k = 0; k < 4; k++) {
        const v = fresh.data[4 * n + k];
        tets[4 * t + k] = v;
        if (v >= 0) vertexTets[v] = t;
      }
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        const twin = this.glue(h, mask);
        if (tagged) tags[h] = twin < 0 ? 0 : tags[twin];
      }
    }
  }

  /** Empties enough of the table of open faces for so many entries, and returns the mask of that part. */
  private clearOpenFaces(entries: number): number {
    let mask = 63;
    while (mask < entries) mask = 2 * mask + 1;
    if (this.openFaces.length <= 4 * mask) this.openFaces = new Int32Array(4 * (mask + 1));
    this.openFaces.fill(0, 0, 4 * (mask + 1));
    return mask;
  }

  /** Joins a half-face to the open one on the same vertices and returns that, or else leaves it open. */
  private glue(halfFace: number, mask: number): number {
    const { openFaces, opposite } = this;
    const p = this.faceVertex(halfFace, 0);
    const q = this.faceVertex(halfFace, 1);
    const r = this.faceVertex(halfFace, 2);
    const low = Math.min(p, q, r);
    const high = Math.max(p, q, r);
    const middle = p ^ q ^ r ^ low ^ high;
    for (let slot = hashTriple(low, middle, high) & mask; ; slot = (slot + 1) & mask) {
      const at = 4 * slot;
      const twin = openFaces[at] - 1;
      if (twin < 0) {
        openFaces[at] = halfFace + 1;
        openFaces[at + 1] = low;
        openFaces[at + 2] = middle;
        openFaces[at + 3] = high;
        return -1;
      }
      if (openFaces[at + 1] !== low || openFaces[at + 2] !== middle || openFaces[at + 3] !== high) {
        continue;
      }
      opposite[twin] = halfFace;
      opposite[halfFace] = twin;
      return twin;
    }
  }

  /** Tags a half-face and its twin. */
  setTag(halfFace: number, tag: number): void {
    this.tags[halfFace] = tag;
    this.tags[this.opposite[halfFace]] = tag;
  }

  /** The half-face on three vertices among some tets, or -1. */
  findFace(among: IntList, a: number, b: number, c: number): number {
    for (let n = 0; n < among.length; n++) {
      const t = among.data[n];
      const i = this.cornerOf(t, a);
      if (i < 0) continue;
      const j = this.cornerOf(t, b);
      const k = this.cornerOf(t, c);
      // The corners add up to 6, which gives the one that the face is opposite.
      if (j >= 0 && k >= 0) return 4 * t + 6 - i - j - k;
    }
    return -1;
  }
}

import { IntList, type EditableMesh } from '@tetkit/core';
import { EdgeTable, sortedFace, TripleTable } from '@tetkit/core/internal';
import { Contacts } from './contacts.js';

/** The three vertices of a triangle. */
export type Corners = [number, number, number];

/** The half-faces round an edge, and their third vertices. */
export interface Ring {
  faces: number[];
  apexes: number[];
}

/** What is needed to take a flip back. */
interface Change {
  created: Int32Array;
  oldTets: Int32Array;
}

/**
 * A mesh of a box, and the triangles that are wanted in it. A face that is a triangle, or a piece of one that has
 * vertices on it for a while, has that triangle's number plus one as its tag.
 */
export class Scaffold {
  readonly mesh: EditableMesh;
  readonly contacts: Contacts;
  /** Scratch space for the tets at a vertex. */
  readonly star = new IntList();
  /** The vertices of the triangles and then of the pieces, in ascending order. */
  private readonly pieces: TripleTable;
  private readonly edges: EdgeTable;
  /** The triangle that each of those is, or is a piece of. */
  private readonly triangleOfPiece: number[] = [];
  private readonly splitEdges = new Set<number>();
  private readonly changes: Change[] = [];
  private readonly ringFaces = new IntList();
  private readonly ringApexes = new IntList();
  private readonly cavity = new IntList();
  private readonly fresh = new IntList();

  constructor(mesh: EditableMesh, firstCorner: number, triangleCount: number) {
    this.mesh = mesh;
    this.contacts = new Contacts(mesh, firstCorner);
    this.pieces = new TripleTable(triangleCount);
    this.edges = new EdgeTable(2 * triangleCount);
  }

  /** Notes that the face on three vertices is a triangle, or a piece of it. Returns false if it was known already. */
  want(triangle: number, a: number, b: number, c: number): boolean {
    const piece = sortedFace(this.pieces, a, b, c, true);
    this.edges.add(a, b);
    this.edges.add(b, c);
    this.edges.add(c, a);
    if (piece < this.triangleOfPiece.length) return false;
    this.triangleOfPiece.push(triangle);
    return true;
  }

  /** Makes a half-face of the mesh a piece of a triangle. */
  cover(triangle: number, face: number): void {
    this.want(triangle, ...this.cornersAt(face));
    this.mesh.setTag(face, triangle + 1);
  }

  /** Wants the two parts of an edge in its place. */
  splitEdge(a: number, b: number, v: number): void {
    this.splitEdges.add(this.edges.find(a, b));
    this.edges.add(a, v);
    this.edges.add(v, b);
  }

  cornersAt(face: number): Corners {
    const { mesh } = this;
    return [mesh.faceVertex(face, 0), mesh.faceVertex(face, 1), mesh.faceVertex(face, 2)];
  }

  cornersOf(piece: number): Corners {
    const { keys } = this.pieces;
    return [keys[3 * piece], keys[3 * piece + 1], keys[3 * piece + 2]];
  }

  /** The number of an edge that some triangle has, or has had; otherwise -1. */
  edgeNumber(a: number, b: number): number {
    return this.edges.find(a, b);
  }

  isWantedEdge(a: number, b: number): boolean {
    const edge = this.edges.find(a, b);
    return edge >= 0 && !this.splitEdges.has(edge);
  }

  /** A tet that has an edge, or -1. The search stops when it finds one, since the vertex of a fan may have thousands of tets. */
  findEdge(a: number, b: number): number {
    const { mesh, star } = this;
    const { tets, opposite, marks } = mesh;
    let found = -1;
    star.length = 0;
    star.push(mesh.vertexTets[a]);
    marks[star.data[0]] = 1;
    for (let n = 0; n < star.length && found < 0; n++) {
      for (let h = 4 * star.data[n], end = h + 4; h < end; h++) {
        if (tets[h] === b) found = h >> 2;
        if (tets[h] === a || marks[opposite[h] >> 2] !== 0) continue;
        marks[opposite[h] >> 2] = 1;
        star.push(opposite[h] >> 2);
      }
    }
    for (let n = 0; n < star.length; n++) marks[star.data[n]] = 0;
    return found;
  }

  /** The ring of an edge, if the mesh has that edge. */
  ringOf(a: number, b: number): Ring | undefined {
    const { ringFaces, ringApexes } = this;
    const t = this.findEdge(a, b);
    if (t < 0) return undefined;
    this.mesh.ring(t, a, b, ringFaces, ringApexes);
    const ring: Ring = { faces: [], apexes: [] };
    for (let n = 0; n < ringFaces.length; n++) {
      ring.faces.push(ringFaces.data[n]);
      ring.apexes.push(ringApexes.data[n]);
    }
    return ring;
  }

  /** Whether a triangle is a face of the mesh. */
  has(piece: number): boolean {
    const [a, b, c] = this.cornersOf(piece);
    return this.ringOf(a, b)?.apexes.includes(c) ?? false;
  }

  /** Tags the faces of a tet that are wanted. */
  tagFaces(t: number): void {
    const { mesh } = this;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      const a = mesh.faceVertex(h, 0);
      const b = mesh.faceVertex(h, 1);
      const piece = sortedFace(this.pieces, a, b, mesh.faceVertex(h, 2), false);
      mesh.setTag(h, piece < 0 ? 0 : this.triangleOfPiece[piece] + 1);
    }
  }

  /** Replaces some tets by others, for good. */
  replace(cavity: IntList, fresh: IntList): void {
    const { mesh } = this;
    mesh.replace(cavity, fresh);
    for (let n = 0; n < mesh.created.length; n++) this.tagFaces(mesh.created.data[n]);
  }

  /** The same, until {@link takeBack} is called. */
  flip(cavity: IntList, fresh: IntList): void {
    const { mesh } = this;
    const oldTets = new Int32Array(4 * cavity.length);
    for (let at = 0; at < oldTets.length; at++) {
      oldTets[at] = mesh.tets[4 * cavity.data[cavity.length - 1 - (at >> 2)] + (at & 3)];
    }
    this.replace(cavity, fresh);
    this.changes.push({ created: mesh.created.data.slice(0, mesh.created.length), oldTets });
  }

  /** Makes all flips so far final. */
  keep(): void {
    this.changes.length = 0;
  }

  /** Undoes the flips since {@link keep}. Free slots are a stack, so in reverse order every tet gets its old slot back. */
  takeBack(): void {
    const { cavity, fresh, changes } = this;
    for (let change = changes.pop(); change; change = changes.pop()) {
      cavity.length = 0;
      fresh.length = 0;
      for (const t of change.created.reverse()) cavity.push(t);
      for (const v of change.oldTets) fresh.push(v);
      this.replace(cavity, fresh);
    }
  }
}

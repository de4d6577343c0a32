import { IntList, type EditableMesh } from '@tetkit/core/internal';

/** Cavities with at most 2^6 vertices, which are nearly all, are glued through a table of their edges. */
const SHIFT = 6;
/** The faces of a triangulated sphere with that many vertices. */
const MAX_FACES = 2 * (1 << SHIFT) - 4;

/** Joins a new vertex to the boundary of a cavity. It does what `EditableMesh.replace` would, at a third of the cost. */
export class Coner {
  /** At v + 1, so that the ghost has a place too: the small number of vertex v, valid where `vertices` agrees. */
  private numbers = new Uint8Array(0);
  /** The vertex with each small number. */
  private readonly vertices = new Int32Array(1 << SHIFT);
  /** For each directed edge of the boundary, by the small numbers of its ends: the new half-face that joins it to the apex. */
  private readonly edges = new Int32Array(1 << (2 * SHIFT));
  private readonly fresh = new IntList();

  /**
   * Replaces the tets of `cavity`. The new ones are left in `mesh.created`, each with the apex first.
   * @param rim - For each boundary face: the half-face outside it, then its vertices counter-clockwise from there. It is overwritten.
   */
  fill(mesh: EditableMesh, apex: number, cavity: IntList, rim: IntList): void {
    const { vertices, edges } = this;
    const faces = rim.length >> 2;
    const { data } = rim;
    if (faces > MAX_FACES) return this.fillLarge(mesh, apex, cavity, rim);
    if (this.numbers.length <= mesh.vertexCount) {
      this.numbers = new Uint8Array(mesh.vertexTets.length + 1);
    }
    mesh.reserve(faces);
    const { numbers } = this;
    const { tets, opposite, marks, vertexTets, created } = mesh;
    for (let n = faces; n < cavity.length; n++) mesh.release(cavity.data[n]);
    created.length = 0;

    // Make a tet on each face, reusing the cavity's, and enter its three sides in the table.
    let count = 0;
    for (let n = 0; n < faces; n++) {
      const t = n < cavity.length ? cavity.data[n] : mesh.take();
      const h = t << 2;
      const at = n << 2;
      created.push(t);
      marks[t] = 0;
      tets[h] = apex;
      const outside = data[at];
      opposite[h] = outside;
      opposite[outside] = h;
      for (let k = 1; k < 4; k++) {
        const v = data[at + k];
        tets[h + k] = v;
        let number = numbers[v + 1];
        const isNew = number >= count || vertices[number] !== v;
        if (isNew) {
          number = count++;
          numbers[v + 1] = number;
          vertices[number] = v;
          if (v >= 0) vertexTets[v] = t;
        }
        data[at + k] = number;
      }
      const a = data[at + 1];
      const b = data[at + 2];
      const c = data[at + 3];
      edges[(b << SHIFT) | c] = h + 1;
      edges[(c << SHIFT) | a] = h + 2;
      edges[(a << SHIFT) | b] = h + 3;
    }

    // The twin of each side is the one that was entered with its edge reversed.
    for (let n = 0; n < faces; n++) {
      const h = created.data[n] << 2;
      const a = data[4 * n + 1];
      const b = data[4 * n + 2];
      const c = data[4 * n + 3];
      opposite[h + 1] = edges[(c << SHIFT) | b];
      opposite[h + 2] = edges[(a << SHIFT) | c];
      opposite[h + 3] = edges[(b << SHIFT) | a];
    }
    vertexTets[apex] = created.data[0];
  }

  private fillLarge(mesh: EditableMesh, apex: number, cavity: IntList, rim: IntList): void {
    const { fresh } = this;
    fresh.length = 0;
    for (let at = 0; at < rim.length; at += 4) {
      fresh.push4(apex, rim.data[at + 1], rim.data[at + 2], rim.data[at + 3]);
    }
    mesh.replace(cavity, fresh);
  }
}

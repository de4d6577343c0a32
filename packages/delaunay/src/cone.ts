import { IntList, type EditableMesh } from '@tetkit/core/internal';

/** Cavities with at most 2^6 vertices, which are nearly all, are glued through a table of their edges. */
const SHIFT = 6;
const MAX_FACES = 2 * (1 << SHIFT) - 4;

/** Joins a new vertex to the boundary of a cavity. It does what `EditableMesh.replace` would, at a third of the cost. */
export class Coner {
  /** For each boundary face: the half-face outside it, then its vertices counter-clockwise from there. */
  readonly rim = new IntList();
  readonly cavity = new IntList();
  /** The small number of each vertex plus one, valid where `vertices` agrees. */
  private numbers = new Uint8Array(0);
  private readonly vertices = new Int32Array(1 << SHIFT);
  private readonly edges = new Int32Array(1 << (2 * SHIFT));
  private readonly fresh = new IntList();

  /** The new tets are left in `mesh.created`, each with the new vertex first. */
  fill(mesh: EditableMesh, apex: number): void {
    const { rim, cavity, vertices, edges } = this;
    const faces = rim.length >> 2;
    const { data } = rim;
    if (faces > MAX_FACES) return this.fillLarge(mesh, apex);
    if (this.numbers.length <= mesh.vertexCount) {
      this.numbers = new Uint8Array(mesh.vertexTets.length + 1);
    }
    mesh.reserve(faces);
    const { numbers } = this;
    const { tets, opposite, marks, vertexTets, created } = mesh;
    for (let n = faces; n < cavity.length; n++) mesh.release(cavity.data[n]);
    created.length = 0;
    for (let n = 0, count = 0; n < faces; n++) {
      const t = n < cavity.length ? cavity.data[n] : mesh.take();
      const h = t << 2;
      const at = n << 2;
      created.push(t);
      marks[t] = 0;
      tets[h] = apex;
      opposite[(opposite[h] = data[at])] = h;
      for (let k = 1; k < 4; k++) {
        const v = (tets[h + k] = data[at + k]);
        let number = numbers[v + 1];
        if (number >= count || vertices[number] !== v) {
          vertices[(number = numbers[v + 1] = count++)] = v;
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

  private fillLarge(mesh: EditableMesh, apex: number): void {
    const { rim, fresh } = this;
    fresh.length = 0;
    for (let at = 0; at < rim.length; at += 4) {
      fresh.push4(apex, rim.data[at + 1], rim.data[at + 2], rim.data[at + 3]);
    }
    mesh.replace(this.cavity, fresh);
  }
}

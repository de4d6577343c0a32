import { dot3, normalize3, sequence, UnionFind } from '@tetkit/core/internal';
import type { Borders } from './borders.js';

/** How strongly a joined vertex is held back from where its planes meet, against 1 for each plane. It keeps planes that are nearly parallel from throwing it far. */
const DAMPING = 0.05;

/** The damped step is repeated this often. Planes at right angles are then met to a millionth of the crack's width. */
const STEPS = 5;

/** Solves a symmetric 3×3 system by its cofactors, and adds the solution to `out`. */
function addSolution(m: Float64Array, right: Float64Array, out: Float64Array): void {
  const xx = m[4] * m[8] - m[5] * m[5];
  const xy = m[2] * m[5] - m[1] * m[8];
  const xz = m[1] * m[5] - m[2] * m[4];
  const yy = m[0] * m[8] - m[2] * m[2];
  const yz = m[1] * m[2] - m[0] * m[5];
  const zz = m[0] * m[4] - m[1] * m[1];
  const determinant = m[0] * xx + m[1] * xy + m[2] * xz;
  out[0] += (xx * right[0] + xy * right[1] + xz * right[2]) / determinant;
  out[1] += (xy * right[0] + yy * right[1] + yz * right[2]) / determinant;
  out[2] += (xz * right[0] + yz * right[1] + zz * right[2]) / determinant;
}

/**
 * Groups of rim vertices that are to become one. A group goes to where the planes of its borders' triangles meet,
 * and not to its mean. So panels are extended until they touch, and a crack along a sharp edge leaves that edge sharp.
 */
export class Seams {
  private readonly borders: Borders;
  private readonly groups: UnionFind;
  /** The next vertex of each one's group, going round. */
  private readonly nextMember: Int32Array;
  /** For each vertex, the borders whose planes it should stay in. */
  private readonly planesAt = new Map<number, number[]>();
  private readonly normals: Float64Array;

  constructor(borders: Borders) {
    const count = borders.points.length / 3;
    const { directions, inwards, ends } = borders;
    this.borders = borders;
    this.groups = new UnionFind(count);
    this.nextMember = sequence(count);
    this.normals = new Float64Array(3 * borders.count);
    for (let border = 0; border < borders.count; border++) {
      const at = 3 * border;
      for (let k = 0; k < 3; k++) {
        const i = at + ((k + 1) % 3);
        const j = at + ((k + 2) % 3);
        this.normals[at + k] = directions[i] * inwards[j] - directions[j] * inwards[i];
      }
      normalize3(this.normals, at);
      this.addPlane(ends[2 * border], border);
      this.addPlane(ends[2 * border + 1], border);
    }
  }

  /** The vertex that stands for a vertex's group. */
  find(v: number): number {
    return this.groups.find(v);
  }

  membersOf(v: number): number[] {
    const members = [v];
    for (let w = this.nextMember[v]; w !== v; w = this.nextMember[w]) members.push(w);
    return members;
  }

  join(a: number, b: number): void {
    if (this.find(a) === this.find(b)) return;
    this.groups.join(a, b);
    // Swapping two links splices two rings into one.
    const { nextMember } = this;
    [nextMember[a], nextMember[b]] = [nextMember[b], nextMember[a]];
  }

  /** Asks that a vertex's group lie in the plane of a border's triangle too. */
  addPlane(v: number, border: number): void {
    const planes = this.planesAt.get(v);
    if (planes) planes.push(border);
    else this.planesAt.set(v, [border]);
  }

  /** Writes the place of a group of vertices, and returns how far that is from the farthest of their planes. */
  place(members: number[], out: Float64Array): number {
    const { points } = this.borders;
    const { normals } = this;
    const planes = members.flatMap((v) => this.planesAt.get(v) ?? []);

    // Start from the mean. Summing offsets keeps a coordinate exact if all members share it.
    const first = 3 * members[0];
    for (let k = 0; k < 3; k++) {
      let offset = 0;
      for (const v of members) offset += points[3 * v + k] - points[first + k];
      out[k] = points[first + k] + offset / members.length;
    }

    const matrix = new Float64Array(9);
    for (let i = 0; i < 3; i++) {
      matrix[4 * i] = DAMPING * planes.length;
      for (const plane of planes) {
        for (let j = 0; j < 3; j++) {
          matrix[3 * i + j] += normals[3 * plane + i] * normals[3 * plane + j];
        }
      }
    }
    const pull = new Float64Array(3);
    for (let step = 0; step < STEPS; step++) {
      pull.fill(0);
      for (const plane of planes) {
        const height = this.heightOver(plane, out);
        for (let k = 0; k < 3; k++) pull[k] -= height * normals[3 * plane + k];
      }
      addSolution(matrix, pull, out);
    }
    return planes.reduce((most, plane) => Math.max(most, Math.abs(this.heightOver(plane, out))), 0);
  }

  private readonly offset = new Float64Array(3);

  private heightOver(border: number, point: Float64Array): number {
    const { points, ends } = this.borders;
    const { offset } = this;
    for (let k = 0; k < 3; k++) offset[k] = point[k] - points[3 * ends[2 * border] + k];
    return dot3(offset, 0, this.normals, 3 * border);
  }
}

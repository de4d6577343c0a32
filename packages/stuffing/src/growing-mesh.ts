import { Growable } from '@tetkit/core/internal';
import { cutPosition, pointPosition, type Lattice } from '@tetkit/lattice';

export const Material = { inside: 1, outside: 2 } as const;

/** About how many tets a graded mesh has for each cut. Reserving them saves most of the growing. */
const TETS_PER_CUT = 5;

/** A mesh has five or six tets for each vertex, and fewer if much of it is surface. */
const TETS_PER_VERTEX = 4;

/** A mesh that grows as tets are added, and gives each lattice point or cut a vertex when it is first used. */
export class GrowingMesh {
  readonly points: Growable<Float64Array>;
  readonly tets: Growable<Int32Array>;
  readonly materials: Growable<Uint8Array>;
  /** For each vertex: -1 inside, 0 on the surface, 1 outside. */
  readonly signs: Growable<Int8Array>;
  /** One more than the vertex of each point of the sampled blocks. */
  private readonly ofPoint: Int32Array;
  /** One more than the vertex of each cut. */
  private readonly ofCut: Int32Array;
  private readonly lattice: Lattice;

  constructor(lattice: Lattice) {
    const cuts = lattice.cuts.inside.length;
    const vertices = Math.ceil((TETS_PER_CUT * cuts) / TETS_PER_VERTEX);
    this.lattice = lattice;
    this.points = new Growable(Float64Array, 3 * vertices);
    this.signs = new Growable(Int8Array, vertices);
    this.tets = new Growable(Int32Array, 4 * TETS_PER_CUT * cuts);
    this.materials = new Growable(Uint8Array, TETS_PER_CUT * cuts);
    this.ofPoint = new Int32Array(lattice.signs.length);
    this.ofCut = new Int32Array(cuts);
  }

  /** Writes into the lists itself: their own `push` serves every array type, and is slower for it. */
  addTet(a: number, b: number, c: number, d: number, material: number): void {
    const { tets, materials } = this;
    if (materials.length === materials.data.length) {
      materials.reserve(1);
      tets.reserve(4 * materials.data.length - tets.length);
    }
    const { data, length } = tets;
    data[length] = a;
    data[length + 1] = b;
    data[length + 2] = c;
    data[length + 3] = d;
    tets.length += 4;
    materials.data[materials.length++] = material;
  }

  addVertex(sign: number, x = 0, y = 0, z = 0): number {
    const { points, signs } = this;
    if (signs.length === signs.data.length) {
      signs.reserve(1);
      points.reserve(3 * signs.data.length - points.length);
    }
    points.data[points.length++] = x;
    points.data[points.length++] = y;
    points.data[points.length++] = z;
    signs.data[signs.length] = sign;
    return signs.length++;
  }

  pointVertex(point: number): number {
    if (this.ofPoint[point] === 0) {
      this.ofPoint[point] = 1 + this.addVertex(this.lattice.signs[point]);
      pointPosition(this.lattice, point, this.points.data, this.points.length - 3);
    }
    return this.ofPoint[point] - 1;
  }

  cutVertex(cut: number): number {
    if (this.ofCut[cut] === 0) {
      this.ofCut[cut] = 1 + this.addVertex(0);
      cutPosition(this.lattice, cut, this.points.data, this.points.length - 3);
    }
    return this.ofCut[cut] - 1;
  }
}

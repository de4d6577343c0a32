import { TetkitError } from '@tetkit/core';
import { IntList } from '@tetkit/core/internal';
import { isInsideSphere } from '../sphere-test.js';
import type { Triangulation } from '../triangulation.js';
import {
  coarsestWithin,
  emptyRadius,
  findLatticePoint,
  RHO,
  ROUNDING,
  SIGMA,
  spacingOf,
} from './lattices.js';
import { PointTree } from './point-tree.js';

/** Lattice coordinates stay exact, with bits to spare, while the spacing is this share of them. */
const FINEST_SPACING = 2 ** -48;

/** Algorithms 2, 4, 5 and 6 of Labelle 2007: which lattice point to insert into a tet's sphere. Without input vertices they come down to Algorithm 1. */
export class VertexChooser {
  /** The label of each vertex. Those below `inputCount` are input vertices, and have none. */
  private readonly labels = new IntList();
  /** The sphere of the tet at hand. */
  private readonly centre = new Float64Array(3);
  private radius = 0;
  private readonly triangulation: Triangulation;
  private readonly inputCount: number;
  private readonly inputs: PointTree;
  /** The tet's four points, then a candidate. */
  private readonly probe = new Float64Array(15);
  /** The place near which a lattice point is sought. */
  private readonly target = new Float64Array(3);
  /** The lattice point that was found. */
  private readonly place = new Float64Array(3);
  /** The lattice in which it was sought. */
  private label = 0;

  /** The vertices that the triangulation has now are the input vertices. */
  constructor(triangulation: Triangulation) {
    const { vertexCount, points } = triangulation.mesh;
    this.triangulation = triangulation;
    this.inputCount = vertexCount;
    this.inputs = new PointTree(points.slice(0, 3 * vertexCount));
    while (this.labels.length < vertexCount) this.labels.push(0);
  }

  /** Adds a vertex, with no tet yet, at a point of the lattice with that label. */
  addVertex(x: number, y: number, z: number, label: number): number {
    this.labels.push(label);
    return this.triangulation.addVertex(x, y, z);
  }

  /** Inserts a lattice point that removes tet `t`, whose sphere is given: one near its finest vertex if its shape is bad, and else one near its centre. */
  refine(t: number, centre: Float64Array, radius: number, badShape: boolean): void {
    const { triangulation, probe, place } = this;
    const { tets, points } = triangulation.mesh;
    for (let at = 0; at < 12; at++) probe[at] = points[3 * tets[4 * t + ((at / 3) | 0)] + (at % 3)];
    for (let k = 0; k < 3; k++) this.centre[k] = centre[k];
    this.radius = radius;
    let isFound = false;
    if (badShape) isFound = this.nearFinestVertex(t);
    if (!isFound) isFound = this.nearCentre();
    if (!isFound) {
      throw new TetkitError(
        'limit-exceeded',
        'the mesh would be finer than 64-bit coordinates resolve; merge input vertices that nearly coincide, use a larger size, or move the shape nearer to the origin',
      );
    }
    triangulation.insertInto(t, this.addVertex(place[0], place[1], place[2], this.label));
  }

  private readonly isInSphere = (x: number, y: number, z: number): boolean => {
    const { probe } = this;
    const spacing = spacingOf(this.label);
    probe[12] = x;
    probe[13] = y;
    probe[14] = z;
    const grain = Math.min(
      this.triangulation.grain,
      spacing * spacing * spacing * spacing * spacing,
    );
    return isInsideSphere(probe, 0, 1, 2, 3, 4, grain);
  };

  /** Seeks the point of a lattice that is nearest to a target and passes a test, and leaves it in `place`. */
  private find(
    label: number,
    target: Float64Array,
    reach: number,
    passes = this.isInSphere,
  ): boolean {
    this.label = label;
    const magnitude = Math.abs(target[0]) + Math.abs(target[1]) + Math.abs(target[2]);
    if (!(spacingOf(label) > FINEST_SPACING * magnitude)) return false;
    return findLatticePoint(label, target, reach, passes, this.place);
  }

  /** An input vertex in the forbidden region of the point found, or -1. */
  private intruder(): number {
    return this.inputs.anyInCube(this.place, SIGMA * spacingOf(this.label));
  }

  /** Algorithms 2 and 6. The safety factor is only used where the coarser point that needs none is forbidden. */
  private nearCentre(): boolean {
    for (let safety = 0; safety <= RHO; safety += RHO) {
      const label = coarsestWithin(this.radius * (1 - ROUNDING), safety);
      if (this.find(label, this.centre, emptyRadius(label)) && this.intruder() < 0) return true;
    }
    return false;
  }

  /** Aims at the centre of the ball that touches the sphere from inside at vertex `v`. */
  private aimAt(v: number, radius: number): Float64Array {
    const { points } = this.triangulation.mesh;
    for (let k = 0; k < 3; k++) {
      this.target[k] =
        points[3 * v + k] + ((this.centre[k] - points[3 * v + k]) * radius) / this.radius;
    }
    return this.target;
  }

  /** Algorithm 4. False where it leads to Algorithm 6. */
  private nearFinestVertex(t: number): boolean {
    const { tets } = this.triangulation.mesh;
    const labels = this.labels.data;
    let finest = -1;
    let input = -1;
    let inputs = 0;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      const v = tets[h];
      if (v < this.inputCount) {
        input = v;
        inputs++;
      } else if (finest < 0 || labels[v] < labels[finest]) {
        finest = v;
      }
    }
    if (finest < 0) return false;

    // Try the next coarser lattice: beside the finest vertex in a large sphere, and anywhere in a small one.
    const coarser = labels[finest] + 1;
    const reach = emptyRadius(coarser);
    const large = this.radius > reach * (1 + ROUNDING);
    if (!large && inputs > 0) return this.besideInput(finest, input, inputs > 1);
    const target = large ? this.aimAt(finest, reach) : this.centre;
    const isFound = this.find(coarser, target, large ? reach : this.radius);
    if (!isFound) return false;

    // That point will do unless an input vertex forbids it.
    const intruder = this.intruder();
    if (intruder < 0) return true;
    const otherInputs = input === intruder ? inputs - 1 : inputs;
    return this.besideInput(finest, intruder, otherInputs > 0);
  }

  /** Algorithm 5: a point of the finest vertex's own simple cubic lattice, away from an input vertex. */
  private besideInput(finest: number, input: number, hasOtherInput: boolean): boolean {
    const { points } = this.triangulation.mesh;
    const label = this.labels.data[finest] & ~1;
    const reach = emptyRadius(label);
    const margin = (RHO * spacingOf(label)) / 2;
    const half = SIGMA * spacingOf(label);
    const [ux, uy, uz] = points.subarray(3 * input, 3 * input + 3);
    const isAllowed = (x: number, y: number, z: number): boolean =>
      Math.max(Math.abs(x - ux), Math.abs(y - uy), Math.abs(z - uz)) > half &&
      this.isInSphere(x, y, z);
    if (this.radius <= reach + margin) {
      if (hasOtherInput) return false;
      return this.find(label, this.centre, this.radius, isAllowed) && this.intruder() < 0;
    }
    // There is room to move the target away from the input vertex, by the margin.
    const target = this.aimAt(finest, reach + margin);
    const away = [target[0] - ux, target[1] - uy, target[2] - uz];
    const length = Math.sqrt(away[0] * away[0] + away[1] * away[1] + away[2] * away[2]) || 1;
    for (let k = 0; k < 3; k++) target[k] += (margin * away[k]) / length;
    return this.find(label, target, reach, isAllowed) && this.intruder() < 0;
  }
}

import type { EditableMesh, Surface, TetMesh } from '@tetkit/core';
import { DEAD, enlarged, GHOST, Growable } from '@tetkit/core/internal';
import { NO_MATERIAL } from '../soup/materials.js';
import type { Job } from '../soup/job.js';
import { Depth, findDepths } from './depths.js';
import { Lattice, STAR } from './lattice.js';
import { makeManifold } from './manifold.js';
import { INTERIOR } from './schedule.js';

/** The label of a point that is not deep. */
const NO_LABEL = -1;

/**
 * The lattice's own tets, far from the soup. They are well shaped as they are, so they are left out of all editing and
 * added to the result at the end. The cost of a large mesh then follows its area. Every such tet is Delaunay, so
 * the Delaunay mesh of the other points has a hole of just their shape.
 */
export class Interior {
  private readonly lattice: Lattice;
  private readonly depths: Uint8Array;
  private readonly steps: number[][];
  /** The points of the lattice that are in the band, in the order of {@link bandPoints}. */
  private readonly band: Int32Array;
  /** The vertex of the band's mesh that each of those is. */
  private vertices: Int32Array = new Int32Array(0);
  /** The label of each point of the lattice. */
  private labels = new Int32Array(0);

  constructor(lattice: Lattice, depths: Uint8Array) {
    this.lattice = lattice;
    this.depths = depths;
    this.steps = [lattice.neighbourSteps(0), lattice.neighbourSteps(1)];
    const band = new Growable(Int32Array);
    for (let point = 0; point < depths.length; point++) {
      if (depths[point] === Depth.band) band.push(point);
    }
    this.band = band.finish();
  }

  /** x, y, z of the lattice's points that the band has. */
  bandPoints(): Float64Array {
    const points = new Float64Array(3 * this.band.length);
    for (let n = 0; n < this.band.length; n++) this.lattice.place(this.band[n], points, 3 * n);
    return points;
  }

  /**
   * The tets of a Delaunay mesh that are not in the hole.
   * @param vertices - The vertex of each of the {@link bandPoints}.
   */
  carve({ points, tets }: TetMesh, vertices: Int32Array): Int32Array {
    const { lattice, depths, band } = this;
    this.vertices = vertices;
    const isAtHole = new Uint8Array(points.length / 3);
    for (let n = 0; n < band.length; n++) {
      if (this.deepNeighbourOf(band[n]) >= 0) isAtHole[vertices[n]] = 1;
    }

    const kept = new Growable(Int32Array, tets.length);
    const centroid = new Float64Array(3);
    for (let at = 0; at < tets.length; at += 4) {
      let isInHole = true;
      for (let k = 0; k < 4; k++) isInHole &&= isAtHole[tets[at + k]] === 1;
      if (isInHole) {
        centroid.fill(0);
        for (let n = 0; n < 12; n++) {
          centroid[n % 3] += points[3 * tets[at + (n & 3)] + (n % 3)] / 4;
        }
        if (lattice.tetAt(centroid).some((point) => depths[point] === Depth.deep)) continue;
      }
      for (let k = 0; k < 4; k++) kept.push(tets[at + k]);
    }
    return kept.finish();
  }

  private deepNeighbourOf(point: number): number {
    const step = this.steps[point & 1].find((own) => this.depths[point + own] === Depth.deep);
    return step === undefined ? -1 : point + step;
  }

  /**
   * Gives each hole the label of the band's tets round it. Returns false if one has two labels round it, as can happen
   * where winding numbers decide about an open surface.
   */
  takeLabels(mesh: EditableMesh): boolean {
    const { band, vertices, depths, steps } = this;
    const labelOfVertex = new Int32Array(mesh.vertexCount).fill(NO_LABEL);
    for (let ghost = 0; ghost < mesh.slots; ghost++) {
      if (mesh.tets[4 * ghost] === DEAD || mesh.isSolid(ghost)) continue;
      const face = mesh.opposite[4 * ghost + mesh.cornerOf(ghost, GHOST)];
      for (let k = 1; k < 4; k++) labelOfVertex[mesh.tets[face ^ k]] = mesh.labels[face >> 2];
    }
    const labels = new Int32Array(depths.length).fill(NO_LABEL);
    this.labels = labels;
    for (let n = 0; n < band.length; n++) {
      const label = labelOfVertex[vertices[n]];
      if (label === NO_LABEL) continue;
      const seed = this.deepNeighbourOf(band[n]);
      if (labels[seed] === label) continue;
      if (labels[seed] !== NO_LABEL) return false;
      labels[seed] = label;
      const stack = [seed];
      for (let point = stack.pop(); point !== undefined; point = stack.pop()) {
        for (const step of steps[point & 1]) {
          if (depths[point + step] !== Depth.deep || labels[point + step] === label) continue;
          labels[point + step] = label;
          stack.push(point + step);
        }
      }
    }
    return true;
  }

  /**
   * The band's finished mesh with the lattice's tets after its own.
   * @param renumbered - The point of that mesh that each vertex of the edited one has become.
   */
  fill(
    mesh: Required<Pick<TetMesh, 'points' | 'tets' | 'materials'>>,
    renumbered: Int32Array,
  ): typeof mesh {
    const { lattice, labels, band, vertices } = this;
    const numbers = new Int32Array(labels.length).fill(-1);
    for (let n = 0; n < band.length; n++) numbers[band[n]] = renumbered[vertices[n]];
    let pointCount = mesh.points.length / 3;
    for (let point = 0; point < labels.length; point++) {
      if (labels[point] > NO_MATERIAL) numbers[point] = pointCount++;
    }
    const points = enlarged(mesh.points, 3 * pointCount);
    for (let point = 0; point < labels.length; point++) {
      if (labels[point] > NO_MATERIAL) lattice.place(point, points, 3 * numbers[point]);
    }

    const bandCount = mesh.materials.length;
    const count = bandCount + this.listTets(numbers, 0);
    const tets = enlarged(mesh.tets, 4 * count);
    const materials = enlarged(mesh.materials, count);
    this.listTets(numbers, bandCount, tets, materials);
    return { points, tets, materials };
  }

  /** Counts the tets that have a deep point, and writes them from tet `first` on if there are arrays. Each is found from the lower of its two corners. */
  private listTets(
    numbers: Int32Array,
    first: number,
    tets?: Int32Array,
    materials?: Int32Array,
  ): number {
    const { labels } = this;
    const ahead = STAR.filter(([onAxis]) => onAxis % 2 === 1);
    const steps = Int32Array.from(ahead.flat(), (n) => this.steps[0][n]);
    let t = first;
    for (let a = 0; a < labels.length; a += 2) {
      if (numbers[a] < 0) continue;
      for (let at = 0; at < steps.length; at += 3) {
        const b = a + steps[at];
        const c = a + steps[at + 1];
        const d = a + steps[at + 2];
        const label = Math.max(labels[a], labels[b], labels[c], labels[d]);
        if (label <= NO_MATERIAL) continue;
        if (tets && materials) {
          tets[4 * t] = numbers[a];
          tets[4 * t + 1] = numbers[b];
          tets[4 * t + 2] = numbers[c];
          tets[4 * t + 3] = numbers[d];
          materials[t] = label;
        }
        t++;
      }
    }
    return t - first;
  }
}

/** Whether the options leave the interior free. Regions, sizes by name, curves and points are all found in the edited mesh. */
function mayLeaveOut({ options, curves, vertices }: Job): boolean {
  return !options.regions && !curves && !vertices && Object.keys(options.sizeOf ?? {}).length === 0;
}

/**
 * The interior of a job's shape, if it is large enough to be worth leaving out.
 * @param depth - How many widths of a cube its points keep from the soup.
 */
export function findInterior(
  job: Job,
  soup: Surface,
  isInside: (place: Float64Array) => boolean,
  depth: number,
): Interior | undefined {
  const { box, sizing } = job;
  const lattice = new Lattice(box, INTERIOR.width * sizing.most);
  const mostDeep = lattice.counts.reduce(
    (product, count) => product * Math.max(0, count - 5 - 2 * depth),
    2,
  );
  if (!mayLeaveOut(job) || mostDeep < INTERIOR.leastPoints || lattice.size > INTERIOR.mostPoints) {
    return undefined;
  }

  const depths = findDepths(lattice, soup, isInside, depth);
  const place = new Float64Array(3);
  let deepCount = 0;
  for (let point = 0; point < depths.length; point++) {
    if (depths[point] !== Depth.deep) continue;
    if (sizing.at) lattice.place(point, place);
    const isFine =
      sizing.at && sizing.at(place[0], place[1], place[2]) < INTERIOR.leastSize * sizing.most;
    if (isFine) depths[point] = Depth.band;
    else deepCount++;
  }
  if (deepCount < INTERIOR.leastPoints) return undefined;
  makeManifold(lattice, depths);
  return new Interior(lattice, depths);
}

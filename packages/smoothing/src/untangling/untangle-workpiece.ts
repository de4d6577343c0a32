import type { TaskOptions } from '@tetkit/core';
import {
  checkpoint,
  IntList,
  pickRows,
  sequence,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import { Distortion } from '../movers/distortion.js';
import { Mover } from '../movers/mover.js';
import { Newton } from '../movers/newton.js';
import { INNER, type Workpiece } from '../workpiece/workpiece.js';
import { descend, RegionEnergy } from './descend.js';

/** Sweeps stop after this many that bring no new lowest count. */
const PATIENCE = 10;
/** The layers of vertices round the inverted tets that move together, in the attempts after that. */
const RINGS = [2, 5, 12, 40];
const STAGES = 60;
const ITERATIONS = 50;

export function invertedTets({ mesh, quality }: Workpiece): Int32Array {
  return sequence(mesh.slots).filter((t) => quality[t] <= 0);
}

/** The vertices of some tets, and those up to `rings` edges away. */
function verticesNear({ mesh }: Workpiece, seeds: Int32Array, rings: number): number[] {
  const seen = new Uint8Array(mesh.vertexCount);
  const found: number[] = [];
  const star = new IntList();
  const add = (t: number): void => {
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (mesh.tets[h] >= 0 && seen[mesh.tets[h]] === 0) {
        seen[mesh.tets[h]] = Math.min(1, found.push(mesh.tets[h]));
      }
    }
  };
  seeds.forEach(add);
  for (let ring = 0, at = 0; ring < rings; ring++) {
    for (const end = found.length; at < end; at++) {
      mesh.star(found[at], star);
      for (let n = 0; n < star.length; n++) add(star.data[n] >> 2);
    }
  }
  return found;
}

/** Escobar's sweeps, over the vertices near inverted tets. Returns how many of those are left. */
function sweep(work: Workpiece, options: TaskOptions): number {
  const mover = new Mover(work);
  const newton = new Newton(new Distortion(), 4, 1e-4);
  let inverted = invertedTets(work);
  for (
    let first = inverted.length, fewest = first, idle = 0;
    inverted.length > 0 && idle < PATIENCE;
    idle++
  ) {
    checkpoint(options, 'untangling', 1 - fewest / first);
    for (const v of verticesNear(work, inverted, 1 + idle)) mover.smooth(v, newton, -Infinity);
    inverted = invertedTets(work);
    if (inverted.length < 0.95 * fewest) [fewest, idle] = [inverted.length, -1];
  }
  return inverted.length;
}

/**
 * Moves all inner vertices near the inverted tets at once, while δ falls. One vertex at a time cannot
 * pull a large fold flat. The rate at which δ falls is that of Garanzha et al. 2021.
 */
function descendTogether(work: Workpiece, rings: number, options: TaskOptions): void {
  const { mesh } = work;
  const vertices = verticesNear(work, invertedTets(work), rings).filter(
    (v) => work.kinds[v] === INNER,
  );
  const free = vertices.length;
  const local = new Int32Array(mesh.vertexCount).fill(-1);
  vertices.forEach((v, n) => (local[v] = n));
  const region = sequence(mesh.slots).filter(
    (t) => mesh.isSolid(t) && [0, 1, 2, 3].some((k) => local[mesh.tets[4 * t + k]] >= 0),
  );
  const tets = pickRows(mesh.tets, 4, region).map((v) =>
    local[v] < 0 ? (local[v] = vertices.push(v) - 1) : local[v],
  );
  const points = pickRows(mesh.points, 3, Int32Array.from(vertices));
  // Tets should keep about their sizes, which are averaged round each vertex since a tangle distorts them.
  const squares = new Float64Array(vertices.length);
  const valences = new Int32Array(vertices.length);
  tets.forEach((v, h) => {
    for (let k = 1; k < 4; k++, valences[v]++) {
      squares[v] += squaredDistanceBetween(points, v, tets[h ^ k]);
    }
  });
  const mean = squares.reduce((a, b) => a + b, 0) / (3 * tets.length);
  const scales = points.map((_, at) =>
    Math.max(1e-4 * mean, squares[(at / 3) | 0] / valences[(at / 3) | 0]),
  );
  const sizes = Float64Array.from(region, (_, t) => {
    const side = Math.sqrt(
      Math.min(
        scales[3 * tets[4 * t]],
        scales[3 * tets[4 * t + 1]],
        scales[3 * tets[4 * t + 2]],
        scales[3 * tets[4 * t + 3]],
      ),
    );
    return 0.3 * side * side * side;
  });
  const energy = new RegionEnergy(tets, sizes, free);
  energy.softness = 0.25;
  for (let stage = 0; stage < STAGES && free > 0; stage++) {
    checkpoint(options, 'untangling', stage / STAGES);
    const [before, after] = descend(energy, points, scales, ITERATIONS);
    const { least, softness } = energy;
    if (least > 0) break;
    const wanted =
      ((1 - Math.max(0.3, 1 - after / before)) * 2 * softness * softness) /
      (Math.sqrt(least * least + 4 * softness * softness) - least);
    energy.softness = Math.sqrt(wanted * (wanted - least));
  }
  for (let n = 0; n < free; n++) {
    mesh.moveVertex(vertices[n], points[3 * n], points[3 * n + 1], points[3 * n + 2]);
  }
  work.rateAll();
}

/** Moves vertices until no tet is flat or inverted, or leaves them where the fewest were. Returns that number. */
export function untangleWorkpiece(
  work: Workpiece,
  options: TaskOptions,
  attempts = RINGS.length,
): number {
  let best = work.mesh.points.slice();
  let fewest = invertedTets(work).length;
  for (let attempt = 0; fewest > 0 && attempt <= attempts; attempt++) {
    if (attempt > 0) descendTogether(work, RINGS[attempt - 1], options);
    work.begin();
    const left = sweep(work, options);
    work.end(left < fewest);
    if (left < fewest) [best, fewest] = [work.mesh.points.slice(), left];
    for (let v = 0; v < work.mesh.vertexCount; v++) {
      if (work.kinds[v] === INNER) {
        work.mesh.moveVertex(v, best[3 * v], best[3 * v + 1], best[3 * v + 2]);
      }
    }
    work.rateAll();
  }
  return invertedTets(work).length;
}

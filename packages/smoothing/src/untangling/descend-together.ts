import type { EditableMesh, TaskOptions } from '@tetkit/core';
import { checkpoint, pickRows, sequence, squaredDistanceBetween } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { descend } from './descend.js';
import { RegionEnergy } from './region-energy.js';
import { UNTANGLING } from './schedule.js';

/** A copy of the tets at some vertices, in a numbering in which those come first. */
function copyRegion(
  mesh: EditableMesh,
  free: number[],
): { points: Float64Array; tets: Int32Array } {
  const vertices = free.slice();
  const local = new Int32Array(mesh.vertexCount).fill(-1);
  for (let n = 0; n < free.length; n++) local[free[n]] = n;
  const hasFreeVertex = (t: number): boolean =>
    mesh.isSolid(t) && [0, 1, 2, 3].some((k) => local[mesh.tets[4 * t + k]] >= 0);
  const tets = pickRows(mesh.tets, 4, sequence(mesh.slots).filter(hasFreeVertex));
  for (let at = 0; at < tets.length; at++) {
    const v = tets[at];
    if (local[v] < 0) {
      local[v] = vertices.length;
      vertices.push(v);
    }
    tets[at] = local[v];
  }
  return { points: pickRows(mesh.points, 3, Int32Array.from(vertices)), tets };
}

/** For each coordinate, the mean squared edge at its vertex. A tangle distorts single edges too much to go by them. */
function findScales(points: Float64Array, tets: Int32Array): Float64Array {
  const squares = new Float64Array(points.length / 3);
  const counts = new Int32Array(points.length / 3);
  for (let h = 0; h < tets.length; h++) {
    const v = tets[h];
    for (let k = 1; k < 4; k++) squares[v] += squaredDistanceBetween(points, v, tets[h ^ k]);
    counts[v] += 3;
  }
  const mean = squares.reduce((a, b) => a + b, 0) / (3 * tets.length);
  return points.map((_, at) => {
    const v = Math.floor(at / 3);
    return Math.max(UNTANGLING.leastScale * mean, squares[v] / counts[v]);
  });
}

/** The determinant that each tet should have, by the shortest edges at its corners. */
function findSizes(tets: Int32Array, scales: Float64Array): Float64Array {
  return new Float64Array(tets.length / 4).map((_, t) => {
    const [a, b, c, d] = tets.subarray(4 * t, 4 * t + 4);
    const side = Math.sqrt(Math.min(scales[3 * a], scales[3 * b], scales[3 * c], scales[3 * d]));
    return UNTANGLING.sizeFactor * side * side * side;
  });
}

/** The δ at which h(σ) of the worst tet is smaller by as much as the energy has fallen (Garanzha et al. 2021). */
function nextSoftness(softness: number, least: number, fall: number): number {
  const kept = 1 - Math.max(UNTANGLING.leastFall, fall);
  const root = Math.sqrt(least * least + 4 * softness * softness);
  const wanted = (kept * 2 * softness * softness) / (root - least);
  return Math.sqrt(wanted * (wanted - least));
}

/**
 * Moves some inner vertices all at once, while δ falls. One vertex at a time cannot pull a large fold flat.
 * The moves are not checked, so the result may be worse; that is the caller's to judge.
 */
export function descendTogether(editor: Editor, free: number[], options: TaskOptions): void {
  const { points, tets } = copyRegion(editor.mesh, free);
  const scales = findScales(points, tets);
  const sizes = findSizes(tets, scales);
  let softness: number = UNTANGLING.firstSoftness;
  for (let stage = 0; stage < UNTANGLING.stages && free.length > 0; stage++) {
    checkpoint(options, 'untangling', stage / UNTANGLING.stages);
    const energy = new RegionEnergy(tets, sizes, free.length, softness);
    const { before, after, least } = descend(energy, points, scales, UNTANGLING.stageIterations);
    if (least > 0) break;
    softness = nextSoftness(softness, least, 1 - after / before);
  }
  for (let n = 0; n < free.length; n++) {
    editor.mesh.moveVertex(free[n], points[3 * n], points[3 * n + 1], points[3 * n + 2]);
  }
  editor.rateAll();
}

import type { TetMesh } from '@tetkit/core';
import { compact, IntList, pinchesAt, toEditable, type EditableMesh } from '@tetkit/core/internal';
import { levelSetAt, type LevelSet } from '@tetkit/fields';
import type { RedGreenHierarchy } from '@tetkit/lattice';

/** A node is enveloped if this share of each of its edges is inside. */
const INSIDE_SHARE = 0.25;

/** The tets at the enveloped nodes of a lattice, which have the label 1 (Bridson et al., section 6). */
class Selection {
  readonly mesh: EditableMesh;
  readonly depths: Float64Array;
  private readonly star = new IntList();
  private readonly lists = [new IntList(), new IntList()];

  constructor(lattice: TetMesh, set: LevelSet) {
    const { points, tets } = lattice;
    const depths = (this.depths = new Float64Array(points.length / 3).map((_, v) =>
      levelSetAt(set, points[3 * v], points[3 * v + 1], points[3 * v + 2]),
    ));
    const enveloped = Uint8Array.from(depths, (depth) => Number(depth < 0));
    for (let h = 0; h < tets.length; h++) {
      for (let k = 1; k < 4; k++) {
        if (-depths[tets[h]] < INSIDE_SHARE * (depths[tets[h ^ k]] - depths[tets[h]])) {
          enveloped[tets[h]] = 0;
        }
      }
    }
    this.mesh = toEditable(lattice, 1);
    for (let h = 0; h < tets.length; h++) this.mesh.labels[h >> 2] |= enveloped[tets[h]];
  }

  /** Returns whether that added any tet. */
  envelop(v: number): boolean {
    const { mesh } = this;
    const { data, length } = mesh.star(v, this.star);
    let grew = false;
    for (let n = 0; n < length; n++) {
      if (mesh.isSolid(data[n] >> 2) && mesh.labels[data[n] >> 2]++ === 0) grew = true;
    }
    for (let n = 0; n < length; n++) {
      mesh.labels[data[n] >> 2] = Math.min(1, mesh.labels[data[n] >> 2]);
    }
    return grew;
  }

  /** The boundary nodes that are not manifold or have only three faces, and the ends of inner edges between boundary nodes. */
  findFaults(): { pinched: number[]; pointed: number[]; spanning: number[] } {
    const { mesh, lists } = this;
    const { tets, labels, opposite } = mesh;
    const faces = new Uint8Array(mesh.vertexCount);
    const pinched: number[] = [];
    const pointed: number[] = [];
    const spanning: number[] = [];
    for (let h = 0; h < 4 * mesh.slots; h++) {
      if (labels[h >> 2] > labels[opposite[h] >> 2]) {
        for (let k = 1; k < 4; k++) faces[tets[h ^ k]]++;
      }
    }
    faces.forEach((count, v) =>
      count === 3
        ? pointed.push(v)
        : count > 0 && pinchesAt(mesh, v, lists[0], lists[1]) > 0 && pinched.push(v),
    );
    for (let h = 0; h < 4 * mesh.slots; h++) {
      for (let k = 1; k < 4 && labels[h >> 2] > 0 && faces[tets[h]] > 0; k++) {
        if (tets[h] > tets[h ^ k] || faces[tets[h ^ k]] === 0) continue;
        mesh.ring(h >> 2, tets[h], tets[h ^ k], lists[0], lists[1]);
        if (lists[0].data.subarray(0, lists[0].length).every((face) => labels[face >> 2] > 0)) {
          spanning.push(tets[h], tets[h ^ k]);
        }
      }
    }
    return { pinched, pointed, spanning };
  }

  edgesAt(v: number): number[] {
    const { data, length } = this.mesh.star(v, this.star);
    return [...data.subarray(0, length)].flatMap((face) =>
      this.mesh.isSolid(face >> 2) ? [1, 2, 3].flatMap((k) => [v, this.mesh.tets[face ^ k]]) : [],
    );
  }
}

/** Picks tets that have a manifold boundary, an inner node each, and no inner edge between two boundary nodes. */
export function selectCandidate(hierarchy: RedGreenHierarchy, set: LevelSet): TetMesh {
  let selection = new Selection(hierarchy.toMesh(), set);
  const first = selection.findFaults();
  const ends = [...first.spanning, ...first.pinched.flatMap((v) => selection.edgesAt(v))];
  if (ends.length > 0) {
    hierarchy.bisect(ends);
    selection = new Selection(hierarchy.toMesh(), set);
  }
  for (let grew = true; grew;) {
    const { pinched, pointed, spanning } = selection.findFaults();
    const { depths } = selection;
    const deeper = spanning.filter(
      (v, at) =>
        depths[v] < depths[spanning[at ^ 1]] ||
        (depths[v] === depths[spanning[at ^ 1]] && at % 2 === 0),
    );
    grew = [...pinched, ...pointed, ...deeper].filter((v) => selection.envelop(v)).length > 0;
  }
  const { points, tets } = compact(selection.mesh, (t) => selection.mesh.labels[t] > 0);
  return { points, tets };
}

import type { TetMesh } from '@tetkit/core';
import { compact, IntList, pinchesAt, toEditable, type EditableMesh } from '@tetkit/core/internal';
import { levelSetAt, type LevelSet } from '@tetkit/fields';
import type { RedGreenHierarchy } from '@tetkit/lattice';
import { isWellInside } from './enveloped.js';

/** The label of the tets that are picked. The others have 0. */
const SELECTED = 1;

/** What keeps a selection from being a candidate mesh. */
interface Faults {
  /** Boundary nodes at which the boundary is not a manifold. */
  pinched: number[];
  /** Boundary nodes with only three faces, like the tip of a lone tet. */
  pointed: number[];
  /** Inner edges between two boundary nodes. An edge is listed once for each of its tets. */
  spanning: [number, number][];
}

/** 1 for each node that is inside the shape, and well inside along all its edges. */
function findEnveloped(tets: Int32Array, depths: Float64Array): Uint8Array {
  const enveloped = Uint8Array.from(depths, (depth) => Number(depth > 0));
  for (let h = 0; h < tets.length; h++) {
    for (let k = 1; k < 4; k++) {
      if (!isWellInside(depths[tets[h]], depths[tets[h ^ k]])) enveloped[tets[h]] = 0;
    }
  }
  return enveloped;
}

/** The tets at the enveloped nodes of a lattice (Bridson et al., section 6). */
class Selection {
  private readonly mesh: EditableMesh;
  /** How far inside the shape each node is. */
  private readonly depths: Float64Array;
  private readonly faces = new IntList();
  private readonly vertices = new IntList();

  constructor(lattice: TetMesh, set: LevelSet) {
    const { points, tets } = lattice;
    this.depths = new Float64Array(points.length / 3).map(
      (_, v) => -levelSetAt(set, points[3 * v], points[3 * v + 1], points[3 * v + 2]),
    );
    this.mesh = toEditable(lattice, 1);
    const enveloped = findEnveloped(tets, this.depths);
    for (let h = 0; h < tets.length; h++) {
      if (enveloped[tets[h]]) this.mesh.labels[h >> 2] = SELECTED;
    }
  }

  /** Selects all the tets at a node. Returns whether that added any. */
  envelop(v: number): boolean {
    const { mesh } = this;
    const star = mesh.star(v, this.faces);
    let grew = false;
    for (let n = 0; n < star.length; n++) {
      const t = star.data[n] >> 2;
      if (!mesh.isSolid(t) || mesh.labels[t] === SELECTED) continue;
      mesh.labels[t] = SELECTED;
      grew = true;
    }
    return grew;
  }

  findFaults(): Faults {
    const { mesh } = this;
    const faceCounts = this.countBoundaryFaces();
    const pinched: number[] = [];
    const pointed: number[] = [];
    for (let v = 0; v < faceCounts.length; v++) {
      if (faceCounts[v] === 0) continue;
      if (faceCounts[v] === 3) pointed.push(v);
      else if (pinchesAt(mesh, v, this.faces, this.vertices) > 0) pinched.push(v);
    }
    return { pinched, pointed, spanning: this.findSpanningEdges(faceCounts) };
  }

  /** The end of an edge that is deeper in the shape. */
  deeperEnd([a, b]: [number, number]): number {
    return this.depths[a] >= this.depths[b] ? a : b;
  }

  /** The lattice's edges at a node, each once for each of its tets. */
  edgesAt(v: number): [number, number][] {
    const { mesh } = this;
    const star = mesh.star(v, this.faces);
    const edges: [number, number][] = [];
    for (const face of star.data.subarray(0, star.length)) {
      if (!mesh.isSolid(face >> 2)) continue;
      for (let k = 1; k < 4; k++) edges.push([v, mesh.tets[face ^ k]]);
    }
    return edges;
  }

  /** The selected tets. */
  toMesh(): TetMesh {
    const { points, tets } = compact(this.mesh, (t) => this.mesh.labels[t] === SELECTED);
    return { points, tets };
  }

  /** How many faces of the selection's boundary each node has. */
  private countBoundaryFaces(): Uint8Array {
    const { tets, labels, opposite, slots, vertexCount } = this.mesh;
    const counts = new Uint8Array(vertexCount);
    for (let h = 0; h < 4 * slots; h++) {
      if (labels[h >> 2] > labels[opposite[h] >> 2]) {
        for (let k = 1; k < 4; k++) counts[tets[h ^ k]]++;
      }
    }
    return counts;
  }

  private findSpanningEdges(faceCounts: Uint8Array): [number, number][] {
    const { tets, labels, slots } = this.mesh;
    const edges: [number, number][] = [];
    for (let h = 0; h < 4 * slots; h++) {
      const a = tets[h];
      if (labels[h >> 2] !== SELECTED || faceCounts[a] === 0) continue;
      for (let k = 1; k < 4; k++) {
        const b = tets[h ^ k];
        if (a < b && faceCounts[b] > 0 && this.isInnerEdge(h >> 2, a, b)) edges.push([a, b]);
      }
    }
    return edges;
  }

  /** Whether all the tets round an edge of tet `t` are selected. */
  private isInnerEdge(t: number, a: number, b: number): boolean {
    const { mesh, faces } = this;
    mesh.ring(t, a, b, faces, this.vertices);
    for (let n = 0; n < faces.length; n++) {
      if (mesh.labels[faces.data[n] >> 2] !== SELECTED) return false;
    }
    return true;
  }
}

/** Selects tets, after bisecting the edges at the faults of a first selection, so that mending adds smaller tets. */
function selectWithRoom(hierarchy: RedGreenHierarchy, set: LevelSet): Selection {
  const first = new Selection(hierarchy.toMesh(), set);
  const { pinched, spanning } = first.findFaults();
  const edges = [...spanning, ...pinched.flatMap((v) => first.edgesAt(v))];
  if (edges.length === 0) return first;
  hierarchy.bisect(edges.flat());
  return new Selection(hierarchy.toMesh(), set);
}

/** Envelops a node at each fault. That may make new faults. Returns whether it added any tet. */
function mendFaults(selection: Selection): boolean {
  const { pinched, pointed, spanning } = selection.findFaults();
  const deeperEnds = spanning.map((edge) => selection.deeperEnd(edge));
  let grew = false;
  for (const v of [...pinched, ...pointed, ...deeperEnds]) {
    if (selection.envelop(v)) grew = true;
  }
  return grew;
}

/** Picks tets that have a manifold boundary, an inner node each, and no inner edge between two boundary nodes. */
export function selectCandidate(hierarchy: RedGreenHierarchy, set: LevelSet): TetMesh {
  const selection = selectWithRoom(hierarchy, set);
  let grew = true;
  while (grew) grew = mendFaults(selection);
  return selection.toMesh();
}

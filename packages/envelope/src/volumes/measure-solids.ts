import { boundingBox, orient, type Box } from '@tetkit/core';
import { crossOf, dot3, UnionFind } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { nearestTriangleWithin } from '@tetkit/surface';
import { sixVolumesOf } from '../insertion/tet-geometry.js';
import type { Job } from '../soup/job.js';

/** The tets of one material that are joined through faces, and how they compare with the input. */
export interface MeshedSolid {
  material: number;
  /** The volume that it has in the input. */
  volume: number;
  /** The volume that it has in the mesh, less that. */
  error: number;
  area: number;
  /** The vertices of its walls, each several times. */
  vertices: number[];
  /** The triangles of the job's soup that its walls lie along, each perhaps several times. */
  sources: number[];
}

/** The box of a solid. */
export function boxOfSolid({ mesh }: Editor, { vertices }: MeshedSolid): Box {
  return boundingBox(mesh.points, Int32Array.from(vertices));
}

/** Measures the volume between walls and the input, from the distance at three points of each. That is exact where the input is a quadric. */
class WallGauge {
  private readonly job: Job;
  private readonly editor: Editor;
  private readonly normal = new Float64Array(3);
  private readonly sample = new Float64Array(3);
  private readonly offset = new Float64Array(3);
  private recent = -1;

  constructor(job: Job, editor: Editor) {
    this.job = job;
    this.editor = editor;
  }

  /** Adds a half-face on its boundary to a solid. */
  add(h: number, solid: MeshedSolid): void {
    const { normal, sample, offset } = this;
    const { mesh } = this.editor;
    const { points } = mesh;
    const { bvh } = this.job.tolerances;
    const a = mesh.faceVertex(h, 0);
    const b = mesh.faceVertex(h, 1);
    const c = mesh.faceVertex(h, 2);
    const area = crossOf(points, a, b, c, normal) / 2;
    solid.area += area;
    solid.vertices.push(a, b, c);
    for (let corner = 0; corner < 3; corner++) {
      const v = mesh.faceVertex(h, corner);
      for (let k = 0; k < 3; k++) {
        const sum = points[3 * a + k] + points[3 * b + k] + points[3 * c + k];
        sample[k] = sum / 6 + points[3 * v + k] / 2;
      }
      const place = nearestTriangleWithin(bvh, sample, 0, this.job.epsilon, this.recent, offset);
      if (place < 0) continue;
      if (place !== this.recent || corner === 0) solid.sources.push(bvh.order[place]);
      this.recent = place;
      const distance = Math.sqrt(dot3(offset, 0, offset, 0));
      const missing = (Math.sign(dot3(offset, 0, normal, 0)) * distance * area) / 3;
      solid.volume += missing;
      solid.error -= missing;
    }
  }
}

/** What a half-face at a hole adds to the volume of that hole: the cone to it from a corner of some tet. */
function volumeBehind({ mesh }: Editor, h: number, tet: number): number {
  const [a, b, c] = [0, 1, 2].map((k) => mesh.faceVertex(h, k));
  return orient(mesh.points, a, b, c, mesh.tets[4 * tet]) / 6;
}

/** Finds the solids of a mesh, and how much volume each has lost or gained. */
export function measureSolids(job: Job, editor: Editor): MeshedSolid[] {
  const { labels, opposite, slots } = editor.mesh;
  const joined = new UnionFind(slots);
  for (let h = 0; h < 4 * slots; h++) {
    const t = h >> 2;
    if (editor.isSolid(t) && labels[opposite[h] >> 2] === labels[t]) {
      joined.join(t, opposite[h] >> 2);
    }
  }

  // The bands round one hole are one solid. Those of one material are taken together, which needs no search.
  const atHoleOfLabel: number[] = [];
  const isAtHole = (h: number): boolean => !editor.mesh.isSolid(opposite[h] >> 2);
  for (let h = 0; h < 4 * slots; h++) {
    if (!editor.isSolid(h >> 2) || !isAtHole(h)) continue;
    atHoleOfLabel[labels[h >> 2]] ??= h >> 2;
    joined.join(h >> 2, atHoleOfLabel[labels[h >> 2]]);
  }

  const gauge = new WallGauge(job, editor);
  const solids: MeshedSolid[] = [];
  const solidOfRoot = new Int32Array(slots).fill(-1);
  for (let t = 0; t < slots; t++) {
    if (!editor.isSolid(t)) continue;
    const root = joined.find(t);
    if (solidOfRoot[root] < 0) {
      solidOfRoot[root] = solids.length;
      solids.push({ material: labels[t], volume: 0, error: 0, area: 0, vertices: [], sources: [] });
    }
    const solid = solids[solidOfRoot[root]];
    solid.volume += sixVolumesOf(editor, t) / 6;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (isAtHole(h)) solid.volume += volumeBehind(editor, h, atHoleOfLabel[labels[t]]);
      else if (labels[opposite[h] >> 2] !== labels[t]) gauge.add(h, solid);
    }
  }
  return solids;
}

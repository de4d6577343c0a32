import type { EditableMesh, IntList } from '@tetkit/core';
import { crossOf, dot3 } from '@tetkit/core/internal';
import { wallsOf, type Guard, type Walls } from '@tetkit/editing';
import { SurfaceEnvelope } from '@tetkit/surface';
import { sheetFaces } from '../inner-structure.js';

/** A wall face may lean by about 25° from the input's wall under it. */
const LEAST_COSINE = 0.9;

/** Faces whose normals have a cosine above this are parallel, but for rounding. */
const PARALLEL = 1 - 1e-12;

/**
 * Keeps wall faces turned as the input's are. A stretched face may be narrower than `epsilon`, so the envelope
 * alone would let it stand on edge, and then fold over its neighbours.
 */
export class FacingGuard implements Pick<Guard, 'admitsFaces'> {
  private readonly walls: Walls;
  private readonly surface: SurfaceEnvelope;
  /** The faces of a sheet are turned either way. */
  private readonly sheetTags: Set<number>;
  private readonly normals = new Float64Array(6);
  private readonly middle = new Float64Array(3);

  /** The mesh must not have been edited yet. */
  constructor(mesh: EditableMesh) {
    this.walls = wallsOf(mesh);
    this.surface = new SurfaceEnvelope(this.walls, 0);
    this.sheetTags = new Set(sheetFaces(mesh).map(({ tag }) => tag));
  }

  admitsFaces(points: Float64Array, before: IntList, after: IntList): boolean {
    const isMove = before === after;
    if (this.areParallel(points, before, after)) return true;
    const cosine = this.leastCosine(points, after);
    // A rough input has faces that lean more. They may be replaced by others that lean less.
    return cosine > LEAST_COSINE || (!isMove && cosine >= this.leastCosine(points, before));
  }

  /** Whether all old and new faces are turned one way, as in a flat wall, where no search is needed. */
  private areParallel(points: Float64Array, before: IntList, after: IntList): boolean {
    const first = crossOf(points, before.data[0], before.data[1], before.data[2], this.normals, 3);
    return this.areAlong(points, before, first) && this.areAlong(points, after, first);
  }

  private areAlong(points: Float64Array, { data, length }: IntList, first: number): boolean {
    const { normals } = this;
    for (let at = 0; at < length; at += 4) {
      const size = crossOf(points, data[at], data[at + 1], data[at + 2], normals);
      if (!(dot3(normals, 0, normals, 3) > PARALLEL * size * first)) return false;
    }
    return true;
  }

  private leastCosine(points: Float64Array, { data, length }: IntList): number {
    const { normals, middle, walls } = this;
    const { triangles } = walls;
    let least = 1;
    for (let at = 0; at < length; at += 4) {
      const [a, b, c] = [data[at], data[at + 1], data[at + 2]];
      for (let k = 0; k < 3; k++) {
        middle[k] = (points[3 * a + k] + points[3 * b + k] + points[3 * c + k]) / 3;
      }
      const old = 3 * this.surface.nearest(middle);
      const sizes =
        crossOf(points, a, b, c, normals) *
        crossOf(walls.points, triangles[old], triangles[old + 1], triangles[old + 2], normals, 3);
      const cosine = dot3(normals, 0, normals, 3) / sizes;
      least = Math.min(least, this.sheetTags.has(data[at + 3]) ? Math.abs(cosine) : cosine);
    }
    return least;
  }
}

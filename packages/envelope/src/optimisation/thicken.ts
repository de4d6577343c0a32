import { dot3 } from '@tetkit/core/internal';
import { Mover, releaseCreases, VertexKind, type Editor, type Stepper } from '@tetkit/editing';
import { FeatureStrength } from '@tetkit/surface';
import { thicknessOf } from '../insertion/tet-geometry.js';
import type { Job } from '../soup/job.js';
import { OPTIMISING } from './schedule.js';

/** A film is a wall that is under this many tolerances thick. Its sides may move apart to about that, which is a large gain. */
const FILM_THICKNESS = 2;
/** The normals of a film's two sides have a cosine below this, about 160°. A higher one would take in the tips of wedges. */
const FACING_COSINE = -0.94;

/** Moves the walls of tets apart within the tolerance, where they are so near that refining would not make the tets good. */
export class Thickener {
  private readonly job: Job;
  private readonly editor: Editor;
  private readonly mover: Mover;
  private readonly normals = new Float64Array(12);

  constructor(job: Job, editor: Editor) {
    this.job = job;
    this.editor = editor;
    this.mover = new Mover(editor, { crossesWalls: 'all' });
  }

  /** Treats the hopeless tets, those rated below a bar, that are thinner than the tolerance. They are worth their creases too. */
  thickenHopeless(bar: number, stepper: Stepper): void {
    const isThin = (t: number): boolean => this.isThinnerThan(t, 1);
    for (const v of this.verticesOf(bar, isThin)) {
      releaseCreases(this.mover.star, v, FeatureStrength.soft);
      this.mover.smooth(v, stepper, OPTIMISING.free);
    }
  }

  /** Treats the tets in films that are rated below a bar. */
  thickenFilms(bar: number, stepper: Stepper): void {
    const isInFilm = (t: number): boolean =>
      this.isThinnerThan(t, FILM_THICKNESS) && this.joinsFacingWalls(t);
    for (const v of this.verticesOf(bar, isInFilm)) {
      this.mover.smooth(v, stepper, bar);
    }
  }

  /** The vertices of the solid tets below a bar that pass a test, each once, the worst tet's first. */
  private verticesOf(bar: number, passes: (t: number) => boolean): Set<number> {
    const { editor } = this;
    const vertices = new Set<number>();
    for (const t of editor.tetsBelow(bar)) {
      if (!editor.isSolid(t) || !passes(t)) continue;
      for (let k = 0; k < 4; k++) vertices.add(editor.mesh.tets[4 * t + k]);
    }
    return vertices;
  }

  private isThinnerThan(t: number, tolerances: number): boolean {
    const { editor, job } = this;
    const { points, tets } = editor.mesh;
    const thickness = thicknessOf(editor, t);
    if (thickness > tolerances * job.tolerances.most) return false;
    return thickness <= tolerances * job.tolerances.at(points, tets[4 * t]);
  }

  /** Whether two of a tet's vertices are in walls that face opposite ways. */
  private joinsFacingWalls(t: number): boolean {
    const { editor, normals } = this;
    const { star } = this.mover;
    let count = 0;
    for (let k = 0; k < 4; k++) {
      const v = editor.mesh.tets[4 * t + k];
      const isInWall = editor.constraints.kinds[v] === VertexKind.onWall;
      if (!isInWall || star.gather(v).findFreedom() !== 2) continue;
      for (let n = 0; n < count; n++) {
        if (dot3(star.axis, 0, normals, 3 * n) < FACING_COSINE) return true;
      }
      normals.set(star.axis, 3 * count);
      count++;
    }
    return false;
  }
}

import { IntList } from '@tetkit/core/internal';
import type { Star } from '../workpiece/star.js';
import type { Stepper } from './mover.js';

/** The step to the mean of a vertex's neighbours: those on its wall or curve, if it is on one. */
export class Laplace implements Stepper {
  private readonly neighbours = new IntList();

  propose(star: Star, step: Float64Array): boolean {
    const { points } = star.work.mesh;
    const { link, walls } = star;
    const neighbours = star.freedom === 1 ? star.along : this.neighbours;
    this.neighbours.length = 0;
    if (walls.length > 0) {
      for (let at = 0; at < walls.length; at += 4) {
        for (let k = 1; k < 3; k++) this.neighbours.include(walls.data[at + k]);
      }
    } else {
      for (let at = 0; at < link.length; at += 4) {
        for (let k = 0; k < 3; k++) this.neighbours.include(link.data[at + k]);
      }
    }
    step.fill(0);
    for (let n = 0; n < neighbours.length; n++) {
      for (let k = 0; k < 3; k++) {
        step[k] +=
          (points[3 * neighbours.data[n] + k] - points[3 * star.vertex + k]) / neighbours.length;
      }
    }
    star.constrain(step);
    return true;
  }
}

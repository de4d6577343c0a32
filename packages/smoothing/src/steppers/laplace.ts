import { IntList } from '@tetkit/core';
import type { Star, Stepper } from '@tetkit/editing';

/** The step to the mean of a vertex's neighbours: those on its wall or curve, if it is on one. */
export class Laplace implements Stepper {
  private readonly neighbours = new IntList();

  findStep(star: Star, step: Float64Array): boolean {
    const { points } = star.editor.mesh;
    const { data, length } = star.freedom === 1 ? star.along : this.listNeighbours(star);
    step.fill(0);
    for (let n = 0; n < length; n++) {
      for (let k = 0; k < 3; k++) {
        step[k] += (points[3 * data[n] + k] - points[3 * star.vertex + k]) / length;
      }
    }
    star.constrain(step);
    return true;
  }

  private listNeighbours({ vertex, link, walls }: Star): IntList {
    const { neighbours } = this;
    const { data, length } = walls.length > 0 ? walls : link;
    neighbours.length = 0;
    for (let at = 0; at < length; at += 4) {
      for (let k = 0; k < 3; k++) {
        if (data[at + k] !== vertex) neighbours.include(data[at + k]);
      }
    }
    return neighbours;
  }
}

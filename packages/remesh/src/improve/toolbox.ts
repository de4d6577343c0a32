import { enlarged } from '@tetkit/core/internal';
import {
  Distortion,
  Mover,
  Newton,
  SmallSines,
  TetShape,
  type Stepper,
  type Workpiece,
} from '@tetkit/smoothing/internal';
import { Carver } from '../operations/carver.js';
import { Collapser } from '../operations/collapser.js';
import { Flipper } from '../operations/flipper.js';
import { Splitter } from '../operations/splitter.js';

/** When something was last tried on each tet or vertex, by the workpiece's clock. */
export class Stamps {
  private times = new Int32Array(0);

  /** Whether an item has changed since its last turn; if so, this is its turn. */
  takeTurn(item: number, changedAt: number, now: number): boolean {
    if (item >= this.times.length) this.times = enlarged(this.times, 2 * item + 16);
    if (this.times[item] >= changedAt) return false;
    this.times[item] = now;
    return true;
  }
}

/** The tets that are rated below a bar, worst first. */
export function tetsBelow({ mesh, quality }: Workpiece, bar: number): Int32Array {
  // Sorting doubles is far quicker than sorting by a callback, so each key carries its tet in its low bits.
  let count = 0;
  for (let t = 0; t < mesh.slots; t++) if (quality[t] < bar) count++;
  const keys = new Float64Array(count);
  for (let t = 0, n = 0; n < count; t++) {
    if (quality[t] < bar) {
      keys[n++] = Math.floor(Math.max(0, quality[t] / bar) * 2 ** 20) * 2 ** 30 + t;
    }
  }
  const tets = new Int32Array(count);
  keys.sort().forEach((key, n) => (tets[n] = key % 2 ** 30));
  return tets;
}

/** All the operations on one workpiece. */
export class Toolbox {
  readonly work: Workpiece;
  readonly flipper: Flipper;
  readonly splitter: Splitter;
  readonly collapser: Collapser;
  readonly carver: Carver;
  readonly mover: Mover;
  /** For stars that have an almost flat tet, and for the rest. */
  readonly rough: Stepper = new Newton(new Distortion(), 3, 0.01);
  fine: Stepper;
  /** No operation adds tets beyond the one number, or removes them below the other. */
  maxTets = Infinity;
  minTets = 0;
  /** Whether the collapser's vertex may go into another, for the edges that it would make. */
  allowsCollapse: (b: number) => boolean = () => true;

  constructor(work: Workpiece) {
    this.work = work;
    this.flipper = new Flipper(work);
    this.splitter = new Splitter(work);
    this.collapser = new Collapser(work);
    this.carver = new Carver(work);
    this.mover = new Mover(work);
    const { measure } = work;
    const sines =
      measure instanceof TetShape && measure.angles
        ? new Newton(new SmallSines(measure.needleWeight), 2, 0.05)
        : this.rough;
    this.fine = {
      propose: (star, step) => (star.worst < 0.03 ? this.rough : sines).propose(star, step),
    };
  }
}

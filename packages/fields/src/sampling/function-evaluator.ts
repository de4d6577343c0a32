import type { FieldFunction } from '../field.js';
import { enclosingRadius, type Evaluator } from './sampler.js';

/** Calls a function point by point. Ranges follow from its Lipschitz constant, which is Infinity if it is unknown. */
export function functionEvaluator(evaluate: FieldFunction, lipschitz: number): Evaluator {
  return {
    values(points, count, out) {
      for (let i = 0; i < count; i++) {
        out[i] = evaluate(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
      }
    },
    range(box, out) {
      if (!(lipschitz < Infinity)) {
        out[0] = -Infinity;
        out[1] = Infinity;
        return;
      }
      const middle = evaluate((box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2);
      const change = lipschitz * enclosingRadius(box);
      out[0] = middle - change;
      out[1] = middle + change;
    },
  };
}

import type { FieldFunction } from '../field.js';
import { enclosingRadius, type Evaluator } from './sampler.js';

export function functionEvaluator(evaluate: FieldFunction, lipschitz: number): Evaluator {
  return {
    values(points, count, out) {
      for (let i = 0; i < count; i++) {
        out[i] = evaluate(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
      }
    },
    range(box, out) {
      const known = lipschitz < Infinity;
      const middle = known
        ? evaluate((box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2)
        : 0;
      const change = known ? lipschitz * enclosingRadius(box) : Infinity;
      out[0] = middle - change;
      out[1] = middle + change;
    },
  };
}

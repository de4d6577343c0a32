import { boundingBox, type Box } from '@tetkit/core';
import type { Affine } from '../field.js';
import { invert, mapBox, valueScale } from '../transform.js';
import { completeSampler } from './find-cuts.js';
import { scratch, type Evaluator, type SteeredSampler } from './sampler.js';

/** Smaller batches cost less than the ranges that would prune them. */
const WORTH_PRUNING = 8;

/** Folds the parts with `join`, which must not fall when either argument rises. */
export function joinedEvaluator(
  [first, ...rest]: Evaluator[],
  join: (a: number, b: number) => number,
): Evaluator {
  const buffer = scratch();
  const interval = new Float64Array(2);
  return {
    values(points, count, out) {
      first.values(points, count, out);
      const other = buffer(count);
      for (const part of rest) {
        part.values(points, count, other);
        for (let i = 0; i < count; i++) out[i] = join(out[i], other[i]);
      }
    },
    range(box, out) {
      first.range(box, out);
      for (const part of rest) {
        part.range(box, interval);
        out[0] = join(out[0], interval[0]);
        out[1] = join(out[1], interval[1]);
      }
    },
  };
}

/**
 * Most batches are near only one part of a union or an intersection. The others are left out, and a
 * part that is left alone finds signs and cuts in its own way, which for a soup is far cheaper.
 */
export function booleanSampler(
  parts: SteeredSampler[],
  kind: 'union' | 'intersection',
): SteeredSampler {
  const join = kind === 'union' ? Math.min : Math.max;
  const whole = completeSampler(joinedEvaluator(parts, join));
  const interval = new Float64Array(2);
  /** A sampler that has the same signs as the whole within the box round some boxes. */
  function prunedTo(...boxes: Box[]): SteeredSampler {
    const box = Float64Array.from(boundingBox(Float64Array.from(boxes.flat())));
    const near: SteeredSampler[] = [];
    for (const part of parts) {
      part.range(box, interval);
      const hasNoSay = kind === 'union' ? interval[0] > 0 : interval[1] < 0;
      if (!hasNoSay) near.push(part);
    }
    if (near.length <= 1) return near[0] ?? parts[0];
    return near.length === parts.length ? whole : completeSampler(joinedEvaluator(near, join));
  }
  const boxOf = (points: Float64Array, count: number): Box =>
    boundingBox(points.subarray(0, 3 * count));
  return {
    ...whole,
    signs(points, count, out) {
      const sampler = count < WORTH_PRUNING ? whole : prunedTo(boxOf(points, count));
      sampler.signs(points, count, out);
    },
    cuts(inside, outside, count, out, search) {
      const sampler =
        count < WORTH_PRUNING ? whole : prunedTo(boxOf(inside, count), boxOf(outside, count));
      sampler.cuts(inside, outside, count, out, search);
    },
  };
}

/** Swaps inside and outside. */
export function complementSampler(inner: SteeredSampler): SteeredSampler {
  return {
    ...rescaledEvaluator(inner, -1, 0),
    signs(points, count, out) {
      inner.signs(points, count, out);
      for (let i = 0; i < count; i++) out[i] = -out[i];
    },
    cuts(inside, outside, count, out, search) {
      inner.cuts(outside, inside, count, out, search);
      for (let i = 0; i < count; i++) out[i] = 1 - out[i];
    },
  };
}

/** The quadratic smooth minimum, which lies at most radius / 4 below the true one. */
export function smoothMinimum(radius: number): (a: number, b: number) => number {
  return (a, b) => {
    const overlap = radius - Math.abs(a - b);
    return Math.min(a, b) - (overlap > 0 ? (overlap * overlap) / (4 * radius) : 0);
  };
}

/** `factor` times the field, plus `shift`. */
export function rescaledEvaluator(inner: Evaluator, factor: number, shift: number): Evaluator {
  return {
    values(points, count, out) {
      inner.values(points, count, out);
      for (let i = 0; i < count; i++) out[i] = factor * out[i] + shift;
    },
    range(box, out) {
      inner.range(box, out);
      const a = factor * out[0] + shift;
      const b = factor * out[1] + shift;
      out[0] = Math.min(a, b);
      out[1] = Math.max(a, b);
    },
  };
}

/** Answers each query by mapping its points back into the space of `inner`. */
export function transformedSampler(inner: SteeredSampler, matrix: Affine): SteeredSampler {
  const m = invert(matrix);
  const scaled = rescaledEvaluator(inner, valueScale(matrix), 0);
  const buffers = [scratch(), scratch()];
  const innerBox = new Float64Array(6);
  function pullBack(points: Float64Array, count: number, buffer: number): Float64Array {
    const out = buffers[buffer](3 * count);
    for (let at = 0; at < 3 * count; at += 3) {
      const x = points[at];
      const y = points[at + 1];
      const z = points[at + 2];
      out[at] = m[0] * x + m[1] * y + m[2] * z + m[3];
      out[at + 1] = m[4] * x + m[5] * y + m[6] * z + m[7];
      out[at + 2] = m[8] * x + m[9] * y + m[10] * z + m[11];
    }
    return out;
  }
  return {
    values: (points, count, out) => scaled.values(pullBack(points, count, 0), count, out),
    signs: (points, count, out) => inner.signs(pullBack(points, count, 0), count, out),
    cuts: (inside, outside, count, out, search) =>
      inner.cuts(pullBack(inside, count, 0), pullBack(outside, count, 1), count, out, search),
    range(box, out) {
      mapBox(m, box, innerBox);
      scaled.range(innerBox, out);
    },
  };
}

/** The intersection with a box. `inner` is asked only about points in the box, and alone answers batches that are well within it. */
export function clippedSampler(inner: SteeredSampler, bounds: Box): SteeredSampler {
  const [x0, y0, z0, x1, y1, z1] = bounds;
  const buffer = scratch();
  const innerBox = new Float64Array(6);
  const clamp = (value: number, axis: number): number =>
    Math.min(Math.max(value, bounds[axis]), bounds[axis + 3]);
  // How far a point is outside the box, along the axis on which that is most; negative inside.
  const beyond = (p: Float64Array, at: number): number =>
    Math.max(
      x0 - p[at],
      p[at] - x1,
      y0 - p[at + 1],
      p[at + 1] - y1,
      z0 - p[at + 2],
      p[at + 2] - z1,
    );
  const general = completeSampler({
    values(points, count, out) {
      const clamped = buffer(3 * count);
      for (let at = 0; at < 3 * count; at += 3) {
        clamped[at] = Math.min(Math.max(points[at], x0), x1);
        clamped[at + 1] = Math.min(Math.max(points[at + 1], y0), y1);
        clamped[at + 2] = Math.min(Math.max(points[at + 2], z0), z1);
      }
      inner.values(clamped, count, out);
      for (let i = 0; i < count; i++) out[i] = Math.max(out[i], beyond(points, 3 * i));
    },
    range(box, out) {
      for (let k = 0; k < 6; k++) innerBox[k] = clamp(box[k], k % 3);
      inner.range(innerBox, out);
      const least = Math.max(
        x0 - box[3],
        box[0] - x1,
        y0 - box[4],
        box[1] - y1,
        z0 - box[5],
        box[2] - z1,
      );
      out[0] = out[0] > least ? out[0] : least;
      out[1] = Math.max(out[1], beyond(box, 0), beyond(box, 3));
    },
  });
  function allWithin(p: Float64Array, count: number): boolean {
    for (let at = 0; at < 3 * count; at += 3) {
      if (!(p[at] > x0 && p[at] < x1)) return false;
      if (!(p[at + 1] > y0 && p[at + 1] < y1)) return false;
      if (!(p[at + 2] > z0 && p[at + 2] < z1)) return false;
    }
    return true;
  }
  return {
    ...general,
    signs(points, count, out) {
      const sampler = allWithin(points, count) ? inner : general;
      sampler.signs(points, count, out);
    },
    cuts(inside, outside, count, out, search) {
      // The inner ends are in the box, or they would not be inside.
      const sampler = allWithin(outside, count) ? inner : general;
      sampler.cuts(inside, outside, count, out, search);
    },
  };
}

import type { MappedPoints } from '@tetkit/pyramid-fe';
import { addProducts, PADDING } from './algebra/dense.js';

/** Metrics that differ by less than this share count as one, as they do on an affine cell with a constant coefficient. */
const ALIKE = 1e-13;

/** The integrals of the products of an element's values, or of its derivatives, over one cell after another. */
export class CellIntegral {
  private readonly degree: number;
  private readonly size: number;
  private readonly width: number;
  private readonly weights: Float64Array;
  /** The table by function, then point, then component; and the same times the metric. */
  private readonly plain: Float64Array;
  private readonly weighted: Float64Array;
  /** At each point, what the Piola map, the volume and the coefficient make of the dot product. */
  private readonly metric: Float64Array;
  /** The matrix for each entry of a constant metric. */
  private moments?: Float64Array[];

  /** @param degree - 0 to 3, for fields that map as those of H1, H(curl), H(div) and L2 do. */
  constructor(degree: number, size: number, table: Float64Array, weights: Float64Array) {
    const width = (this.width = table.length / size / weights.length);
    const depth = width * weights.length;
    this.degree = degree;
    this.size = size;
    this.weights = weights;
    this.plain = new Float64Array((size + PADDING) * depth);
    this.weighted = new Float64Array(this.plain.length);
    this.metric = new Float64Array(width * depth);
    for (let n = 0; n < size; n++) {
      for (let at = 0; at < depth; at++) {
        this.plain[n * depth + at] =
          table[(Math.floor(at / width) * size + n) * width + (at % width)];
      }
    }
  }

  /** Adds to the lower triangle of `out`, given the coefficient at each point. */
  add(out: Float64Array, stride: number, map: MappedPoints, coefficient: Float64Array): void {
    const { size } = this;
    if (!this.findMetric(map, coefficient)) return this.integrate(out, stride, this.metric);
    this.moments ??= Array.from({ length: this.width ** 2 }, (_, entry) => {
      const moment = new Float64Array((size + PADDING) ** 2);
      const [row, column] = [Math.floor(entry / 3), entry % 3];
      if (row <= column) {
        this.integrate(
          moment,
          size + PADDING,
          this.metric.map((_, at) =>
            at % this.width ** 2 === entry || (this.width > 1 && at % 9 === 3 * column + row)
              ? 1
              : 0,
          ),
        );
      }
      return moment;
    });
    for (let entry = 0; entry < this.moments.length; entry++) {
      const factor = this.metric[entry];
      const moment = this.moments[entry];
      if (factor === 0 || entry % 3 < ((entry / 3) | 0)) continue;
      for (let i = 0; i < size; i++) {
        for (let j = 0, from = i * (size + PADDING); j <= i; j++) {
          out[i * stride + j] += factor * moment[from + j];
        }
      }
    }
  }

  /** Returns whether it is the same at all points. */
  private findMetric(
    { jacobians, cofactors, determinants }: MappedPoints,
    coefficient: Float64Array,
  ): boolean {
    const { degree, metric } = this;
    const entries = this.width ** 2;
    const vectors = degree === 1 ? cofactors : jacobians;
    for (let q = 0; q < determinants.length; q++) {
      const scale =
        degree === 0 ? coefficient[q] * determinants[q] : coefficient[q] / determinants[q];
      if (entries === 1) metric[q] = scale;
      else {
        for (let i = 0, a = 9 * q; i < 3; i++, a += 3) {
          for (let j = 0, b = 9 * q; j <= i; j++, b += 3) {
            metric[a + j] = metric[b + i] =
              scale *
              (vectors[a] * vectors[b] +
                vectors[a + 1] * vectors[b + 1] +
                vectors[a + 2] * vectors[b + 2]);
          }
        }
      }
    }
    const slack =
      ALIKE *
      (entries === 1
        ? Math.abs(metric[0])
        : Math.min(Math.abs(metric[0]), Math.abs(metric[4]), Math.abs(metric[8])));
    for (let at = entries; at < metric.length; at += entries) {
      for (let k = 0; k < entries; k++) {
        if (Math.abs(metric[at + k] - metric[k]) > slack) return false;
      }
    }
    return true;
  }

  private integrate(out: Float64Array, stride: number, metric: Float64Array): void {
    const { size, width, weights, plain, weighted } = this;
    for (let n = 0, at = 0; n < size; n++) {
      for (let q = 0; q < weights.length; q++, at += width) {
        if (width === 1) weighted[at] = weights[q] * metric[q] * plain[at];
        else {
          for (let k = 0, m = 9 * q; k < 3; k++, m += 3) {
            weighted[at + k] =
              weights[q] *
              (metric[m] * plain[at] +
                metric[m + 1] * plain[at + 1] +
                metric[m + 2] * plain[at + 2]);
          }
        }
      }
    }
    addProducts(out, 0, stride, weighted, plain, size, width * weights.length);
  }
}

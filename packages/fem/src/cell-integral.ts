import { dot3 } from '@tetkit/core/internal';
import type { MappedPoints } from '@tetkit/pyramid-fe';
import { addProducts, PADDING } from './algebra/dense.js';

/** Metrics that differ by less than this share count as one, as they do on an affine cell with a constant coefficient. */
const ALIKE = 1e-13;

/**
 * The integrals of the products of an element's values, or of its derivatives, over one cell after another.
 *
 * Each is a sum over the points of the reference functions, multiplied under a metric: what the Piola map,
 * the volume and the coefficient make of the dot product. That is a number for scalar functions, and a
 * symmetric 3 × 3 matrix for vectors. Where it is constant, matrices that are made once spare the sum.
 */
export class CellIntegral {
  private readonly degree: number;
  private readonly size: number;
  /** The components of a function: 1 or 3. */
  private readonly width: number;
  private readonly weights: Float64Array;
  /** The table by function, then point, then component. */
  private readonly functions: Float64Array;
  /** Scratch: the same times the weights and the metric. */
  private readonly weighted: Float64Array;
  /** Scratch: the metric at each point. */
  private readonly metric: Float64Array;
  /** For each entry in the upper triangle of a constant metric, the integrals if that entry is 1 and the others 0. */
  private unitIntegrals?: { entry: number; integrals: Float64Array }[];

  /** @param degree - 0 to 3, for fields that map as those of H1, H(curl), H(div) and L2 do. */
  constructor(degree: number, size: number, table: Float64Array, weights: Float64Array) {
    const width = table.length / size / weights.length;
    const depth = width * weights.length;
    this.degree = degree;
    this.size = size;
    this.width = width;
    this.weights = weights;
    this.functions = new Float64Array((size + PADDING) * depth);
    this.weighted = new Float64Array(this.functions.length);
    this.metric = new Float64Array(width * depth);
    for (let n = 0; n < size; n++) {
      for (let q = 0; q < weights.length; q++) {
        for (let k = 0; k < width; k++) {
          this.functions[n * depth + q * width + k] = table[(q * size + n) * width + k];
        }
      }
    }
  }

  /** Adds to the lower triangle of `out`, given the coefficient at each point. */
  add(out: Float64Array, stride: number, map: MappedPoints, coefficient: Float64Array): void {
    if (this.width === 1) this.setScalarMetric(map, coefficient);
    else this.setVectorMetric(map, coefficient);
    if (this.isMetricConstant()) this.addForConstantMetric(out, stride);
    else this.integrate(out, stride, this.metric);
  }

  private setScalarMetric({ determinants }: MappedPoints, coefficient: Float64Array): void {
    const { degree, metric } = this;
    for (let q = 0; q < determinants.length; q++) {
      metric[q] =
        degree === 0 ? coefficient[q] * determinants[q] : coefficient[q] / determinants[q];
    }
  }

  private setVectorMetric(
    { jacobians, cofactors, determinants }: MappedPoints,
    coefficient: Float64Array,
  ): void {
    const { metric } = this;
    const vectors = this.degree === 1 ? cofactors : jacobians;
    for (let q = 0; q < determinants.length; q++) {
      const scale = coefficient[q] / determinants[q];
      for (let i = 0; i < 3; i++) {
        const rowI = 9 * q + 3 * i;
        for (let j = 0; j <= i; j++) {
          const rowJ = 9 * q + 3 * j;
          const entry = scale * dot3(vectors, rowI, vectors, rowJ);
          metric[rowI + j] = entry;
          metric[rowJ + i] = entry;
        }
      }
    }
  }

  private isMetricConstant(): boolean {
    const { metric, width } = this;
    const entries = width * width;
    let leastDiagonal = Math.abs(metric[0]);
    for (let k = 1; k < width; k++) {
      leastDiagonal = Math.min(leastDiagonal, Math.abs(metric[k * width + k]));
    }
    const slack = ALIKE * leastDiagonal;
    for (let at = entries; at < metric.length; at += entries) {
      for (let k = 0; k < entries; k++) {
        if (Math.abs(metric[at + k] - metric[k]) > slack) return false;
      }
    }
    return true;
  }

  private addForConstantMetric(out: Float64Array, stride: number): void {
    const { size } = this;
    this.unitIntegrals ??= this.integrateUnitMetrics();
    for (const { entry, integrals } of this.unitIntegrals) {
      const factor = this.metric[entry];
      if (factor === 0) continue;
      for (let i = 0; i < size; i++) {
        const from = i * (size + PADDING);
        for (let j = 0; j <= i; j++) out[i * stride + j] += factor * integrals[from + j];
      }
    }
  }

  private integrateUnitMetrics(): { entry: number; integrals: Float64Array }[] {
    const { width } = this;
    const stride = this.size + PADDING;
    const result = [];
    for (let row = 0; row < width; row++) {
      for (let column = row; column < width; column++) {
        const metric = new Float64Array(this.metric.length);
        for (let at = 0; at < metric.length; at += width * width) {
          metric[at + row * width + column] = 1;
          metric[at + column * width + row] = 1;
        }
        const integrals = new Float64Array(stride * stride);
        this.integrate(integrals, stride, metric);
        result.push({ entry: row * width + column, integrals });
      }
    }
    return result;
  }

  private integrate(out: Float64Array, stride: number, metric: Float64Array): void {
    const { size, width, weights, functions, weighted } = this;
    if (width === 1) this.weighScalars(metric);
    else this.weighVectors(metric);
    addProducts(out, 0, stride, weighted, functions, size, width * weights.length);
  }

  private weighScalars(metric: Float64Array): void {
    const { size, weights, functions, weighted } = this;
    let at = 0;
    for (let n = 0; n < size; n++) {
      for (let q = 0; q < weights.length; q++) {
        weighted[at] = weights[q] * metric[q] * functions[at];
        at++;
      }
    }
  }

  private weighVectors(metric: Float64Array): void {
    const { size, weights, functions, weighted } = this;
    let at = 0;
    for (let n = 0; n < size; n++) {
      for (let q = 0; q < weights.length; q++) {
        // Read once, for all three rows of the metric.
        const x = functions[at];
        const y = functions[at + 1];
        const z = functions[at + 2];
        const weight = weights[q];
        for (let k = 0; k < 3; k++) {
          const row = 9 * q + 3 * k;
          weighted[at + k] = weight * (metric[row] * x + metric[row + 1] * y + metric[row + 2] * z);
        }
        at += 3;
      }
    }
  }
}

import { orient } from '@tetkit/core';
import { crossOf, distanceBetween, dot3, log } from '@tetkit/core/internal';
import type { Star, Stepper } from '@tetkit/editing';
import { newtonStep } from '@tetkit/smoothing';

/** Altitude springs are this much stiffer than edge springs, since it is they that keep tets from going flat. Found by trial. */
const ALTITUDE_STIFFNESS = 3;

/** An edge spring is given this share of its stiffness across the edge too, which keeps the Hessian positive. */
const SIDEWAYS_STIFFNESS = 0.1;

/** Lamé's λ as a multiple of μ. It is low, so that the solid is easy to compress. */
const LAMBDA = 0.5;

/** Where the derivatives keep entry i, j of the Hessian: at `ENTRIES[3 * i + j]`. */
const ENTRIES = [3, 4, 5, 4, 6, 7, 5, 7, 8];

/**
 * Moves a node towards where the elastic forces on it balance, with the candidate mesh as the shape at rest. The paper
 * integrates damped motion in time; only its equilibrium matters, and this goes to that directly.
 */
abstract class Elastic implements Stepper {
  protected readonly rest: Float64Array;
  protected readonly vectors = new Float64Array(24);
  private readonly derivatives = new Float64Array(9);

  constructor(rest: Float64Array) {
    this.rest = rest;
  }

  /** Adds the energy's slope and curvature along the vector at `vectors[at]`, and `even` curvature in all directions. */
  protected add(at: number, slope: number, curvature: number, even = 0): void {
    const { derivatives, vectors } = this;
    for (let i = 0; i < 3; i++) {
      derivatives[i] += slope * vectors[at + i];
      for (let j = i; j < 3; j++) {
        derivatives[ENTRIES[3 * i + j]] +=
          curvature * vectors[at + i] * vectors[at + j] + (i === j ? even : 0);
      }
    }
  }

  protected abstract addTet(points: Float64Array, corners: Int32Array): void;

  findStep(star: Star, step: Float64Array): boolean {
    const { data, length } = star.link;
    const corners = Int32Array.of(star.vertex, 0, 0, 0);
    this.derivatives.fill(0);
    for (let at = 0; at < length; at += 4) {
      for (let k = 0; k < 3; k++) corners[1 + k] = data[at + k];
      if ((corners[1] | corners[2] | corners[3]) >= 0) {
        this.addTet(star.editor.mesh.points, corners);
      }
    }
    return newtonStep(star, this.derivatives, step);
  }
}

/** Edge and altitude springs (Bridson et al., section 7.1). Each stores its squared strain. */
export class Springs extends Elastic {
  protected addTet(points: Float64Array, c: Int32Array): void {
    const { rest, vectors } = this;
    const volume = orient(points, c[0], c[1], c[2], c[3]);
    const restVolume = orient(rest, c[0], c[1], c[2], c[3]);
    crossOf(points, c[1], c[2], c[3], vectors, 3);
    for (let k = 1; k < 4; k++) {
      const length = distanceBetween(points, c[0], c[k]);
      const restLength = distanceBetween(rest, c[0], c[k]);
      for (let i = 0; i < 3; i++) {
        vectors[i] = (points[3 * c[0] + i] - points[3 * c[k] + i]) / (length * restLength);
      }
      this.add(0, length / restLength - 1, 1, SIDEWAYS_STIFFNESS / (restLength * restLength));
    }
    for (let k = 0; k < 4; k++) {
      const restAltitude = restVolume / crossOf(rest, c[k ^ 1], c[k ^ 2], c[k ^ 3], vectors);
      const area = crossOf(points, c[k ^ 1], c[k ^ 2], c[k ^ 3], vectors);
      // The node's weight in the foot of the altitude is the share of that face which the far one covers.
      const share = -dot3(vectors, 0, vectors, 3) / (area * area * area * restAltitude);
      const strain = volume / (area * restAltitude) - 1;
      for (let i = 0; i < 3; i++) vectors[i] *= share;
      this.add(0, ALTITUDE_STIFFNESS * strain, ALTITUDE_STIFFNESS);
    }
  }
}

/** Linear finite elements of a neo-Hookean solid (section 7.2), each weighing the same whatever its size. */
export class NeoHookean extends Elastic {
  protected addTet(points: Float64Array, c: Int32Array): void {
    const { rest, vectors } = this;
    const volume = orient(points, c[0], c[1], c[2], c[3]);
    const restVolume = orient(rest, c[0], c[1], c[2], c[3]);
    // The gradient of each shape function at rest is its face's normal over minus the volume.
    for (let k = 0; k < 4; k++) crossOf(rest, c[k ^ 1], c[k ^ 2], c[k ^ 3], vectors, 6 + 3 * k);
    vectors.fill(0, 0, 3);
    for (let k = 1; k < 4; k++) {
      for (let i = 0; i < 3; i++) {
        vectors[i] +=
          ((points[3 * c[k] + i] - points[3 * c[0] + i]) * dot3(vectors, 6, vectors, 6 + 3 * k)) /
          (restVolume * restVolume);
      }
    }
    this.add(0, 1, 0, dot3(vectors, 6, vectors, 6) / (restVolume * restVolume));
    const pressure = LAMBDA * log(volume / restVolume) - 1;
    crossOf(points, c[1], c[2], c[3], vectors, 3);
    this.add(3, -pressure / volume, Math.max(0, LAMBDA - pressure) / (volume * volume));
  }
}

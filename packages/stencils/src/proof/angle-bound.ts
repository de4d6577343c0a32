import { cosDegrees, multiply, type Interval } from './interval.js';
import {
  atCorner,
  constant,
  dot,
  half,
  minus,
  neverNegative,
  times,
  type Polynomial,
  type Vector,
} from './polynomial.js';

/** The angle between two vectors, through u·v, its square, and |u|²|v|². */
export interface Angle {
  inner: Polynomial;
  innerSquared: Polynomial;
  lengths: Polynomial;
}

export function angleBetween(u: Vector, v: Vector): Angle {
  const inner = dot(u, v);
  return { inner, innerSquared: times(inner, inner), lengths: times(dot(u, u), dot(v, v)) };
}

/** An acute lower bound or an obtuse upper bound on an angle. */
export interface Limit {
  upper: boolean;
  cosineSquared: Interval;
}

export function limitAt(degrees: number): Limit {
  const cosine = cosDegrees(degrees);
  return { upper: degrees > 90, cosineSquared: multiply(cosine, cosine) };
}

/** Either the limit is proved for all parameters, or an angle beyond it is found, or neither within the depth. */
export type Outcome = 'holds' | 'undecided' | { degrees: number };

/** 22 halvings of each of three parameters, which is enough for every preset. More would only delay the verdict on a bound that is met exactly. */
const MAX_DEPTH = 66;

/** The angle, in degrees, at a corner of the cube of parameters where it is certainly past the limit. */
function angleBeyond(side: Polynomial, gap: Polynomial, limit: Limit): number | undefined {
  for (let corner = 0; corner < 8; corner++) {
    const inner = atCorner(side, corner)[1];
    const excess = atCorner(gap, corner)[1];
    if (!(inner < 0 && excess < 0)) continue;
    const ofSide = inner * Math.sqrt(limit.cosineSquared[0] / (excess + inner * inner));
    const cosine = limit.upper ? ofSide : -ofSide;
    return (Math.acos(Math.min(1, Math.max(-1, cosine))) * 180) / Math.PI;
  }
  return undefined;
}

/**
 * Decides whether an angle keeps within a limit. It does wherever it is on the other side of 90°,
 * or cos²(limit) |u|²|v|² - (u·v)² is not negative. Both are signs of polynomials, and the cube of
 * parameters is halved until the coefficients show one of them. The thesis bounds the cotangent
 * instead (sections 3.3.3 and 3.3.4); signs of Bernstein coefficients need far fewer halvings.
 */
export function checkLimit(angle: Angle, limit: Limit): Outcome {
  const { upper, cosineSquared } = limit;
  const harmless = upper ? angle.inner : times(constant([-1, -1]), angle.inner);
  if (neverNegative(harmless)) return 'holds';
  const margin = minus(times(constant(cosineSquared), angle.lengths), angle.innerSquared);
  const parameters = [0, 1, 2].filter((parameter) => margin.shape[parameter] > 1);

  function search(side: Polynomial, gap: Polynomial, depth: number): Outcome {
    if (neverNegative(side) || neverNegative(gap)) return 'holds';
    const degrees = angleBeyond(side, gap, limit);
    if (degrees !== undefined) return { degrees };
    if (depth === MAX_DEPTH || parameters.length === 0) return 'undecided';
    const parameter = parameters[depth % parameters.length];
    for (const isUpper of [false, true]) {
      const outcome = search(
        half(side, parameter, isUpper),
        half(gap, parameter, isUpper),
        depth + 1,
      );
      if (outcome !== 'holds') return outcome;
    }
    return 'holds';
  }
  return search(harmless, margin, 0);
}

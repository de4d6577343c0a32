import { TetkitError, type TaskOptions } from '@tetkit/core';
import { checkpoint, requirePositive } from '@tetkit/core/internal';
import type { AngleBounds, Preset } from '../presets.js';
import { stuffingStencils, type StencilTable } from '../stuffing-stencils.js';
import { angleBetween, checkLimit, limitAt, type Angle, type Limit } from './angle-bound.js';
import {
  combinations,
  endpointsOf,
  isPoint,
  piecesOf,
  stretchesOf,
  symmetryClass,
  type Piece,
  type Stretch,
} from './configurations.js';
import { add, multiply, subtract, type Interval } from './interval.js';
import { constant, cross, difference, linear, type Vector } from './polynomial.js';

/** Options of {@link proveBounds}. */
export interface ProofOptions extends TaskOptions {
  /** The stencils to prove things about. Default: the table that the mesher uses. */
  table?: StencilTable;
  /** A bound is tight when some configuration comes this near it, in degrees. Default: 0.001. */
  tolerance?: number;
}

/** The verdict on one bound. */
export interface BoundVerdict {
  /** The kind of angle. */
  angle: keyof AngleBounds;
  /** Which end of its range. */
  end: 'min' | 'max';
  /** The bound, in degrees. */
  claimed: number;
  /** Whether it is proved, as written, for every configuration. */
  holds: boolean;
  /** The most extreme angle met that is within the tolerance of the bound or past it. If there is none, the bound is not tight. */
  attained?: number;
}

/** The result of {@link proveBounds}. */
export interface Proof {
  /** Whether every bound holds and is tight. */
  confirmed: boolean;
  /** The verdict on each bound. */
  bounds: BoundVerdict[];
  /** The number of cases, each with up to three continuous parameters, that were checked. */
  cases: number;
}

interface Claim {
  verdict: BoundVerdict;
  asWritten: Limit;
  tightened: Limit;
}

function examine(angle: Angle, claims: Claim[]): void {
  for (const { verdict, asWritten, tightened } of claims) {
    if (!verdict.holds) continue;
    const near = checkLimit(angle, tightened);
    if (near === 'holds') continue;
    const outcome = checkLimit(angle, asWritten);
    verdict.holds = outcome === 'holds';
    for (const found of [near, outcome]) {
      if (typeof found === 'object') {
        verdict.attained = Math[verdict.end](found.degrees, verdict.attained ?? found.degrees);
      }
    }
  }
}

function moving(stretch: Stretch, parameter: number): Vector {
  const [from, to] = stretch.ends;
  return from.map((x, k) => (isPoint(stretch) ? constant(x) : linear(parameter, x, to[k])));
}

/** The volume is linear in each vertex, so its sign is settled at the ends of the stretches (section 3.3.2). */
function neverFlat(places: Stretch[][]): boolean {
  let positive = true;
  let negative = true;
  for (const [a, ...rest] of combinations(places.map(endpointsOf))) {
    const [u, v, w] = rest.map(({ ends }) => ends[0].map((x, k) => subtract(x, a.ends[0][k])));
    const term = (i: number, j: number, k: number): Interval =>
      multiply(u[i], subtract(multiply(v[j], w[k]), multiply(v[k], w[j])));
    const volume = add(add(term(0, 1, 2), term(1, 2, 0)), term(2, 0, 1));
    positive &&= volume[0] > 0;
    negative &&= volume[1] < 0;
  }
  return positive || negative;
}

/** In a tet that is never flat, the angle at edge ab is most extreme with c and d at ends of their stretches (section 3.3.3). */
function* dihedralAngles([ofA, ofB, ofC, ofD]: Stretch[][]): Generator<Angle> {
  for (const edge of combinations([ofA, ofB])) {
    const a = moving(edge[0], 0);
    const u = difference(moving(edge[1], 1), a);
    const normals = new Map<Stretch, Vector>();
    const ends = [endpointsOf(ofC), endpointsOf(ofD)];
    for (const end of ends.flat()) normals.set(end, cross(u, difference(moving(end, 2), a)));
    for (const [, , c, d] of combinations([[edge[0]], [edge[1]], ...ends])) {
      yield angleBetween(normals.get(c) as Vector, normals.get(d) as Vector);
    }
  }
}

function* planeAngles(places: Stretch[][]): Generator<Angle> {
  for (const stretches of combinations(places)) {
    const [a, b, c] = stretches.map(moving);
    yield angleBetween(difference(b, a), difference(c, a));
  }
}

/**
 * The computer-assisted proof of Labelle 2007, section 3.3. It goes through every tet of a stencil
 * table and every place where its vertices can lie, in interval arithmetic with outward rounding.
 */
export function proveBounds(
  preset: Omit<Preset, 'row' | 'safe'>,
  options: ProofOptions = {},
): Proof {
  const tolerance = requirePositive('tolerance', options.tolerance ?? 0.001);
  const claims = (['dihedral', 'plane', 'exposedPlane'] as const).flatMap((angle) =>
    (preset.bounds[angle] ?? []).map((claimed, k): Claim => {
      const tighter = claimed + (k ? -tolerance : tolerance);
      if (!(k ? tighter > 90 && claimed <= 180 : tighter < 90 && claimed >= 0)) {
        throw new TetkitError(
          'bad-option',
          `a lower bound must be acute and an upper one obtuse, not ${claimed}°`,
        );
      }
      return {
        verdict: { angle, end: k ? 'max' : 'min', claimed, holds: true },
        asWritten: limitAt(claimed),
        tightened: limitAt(tighter),
      };
    }),
  );
  const [dihedral, plane, exposed] = ['dihedral', 'plane', 'exposedPlane'].map((angle) =>
    claims.filter(({ verdict }) => verdict.angle === angle),
  );
  const pieces: Piece[] = piecesOf(options.table ?? stuffingStencils(), preset);
  if (preset.doubleSided) pieces.push({ signs: [0, 0, 0, 0], nodes: [0, 1, 2, 3] });

  const seen = new Set<string>();
  let cases = 0;
  pieces.forEach(({ signs, nodes }, n) => {
    const places = (...groups: number[][]): Stretch[][] | undefined => {
      const name = symmetryClass(signs, ...groups);
      return seen.has(name)
        ? undefined
        : (seen.add(name), groups.flat().map((node) => stretchesOf(node, signs, preset)));
    };
    const sweep = (angles: Iterable<Angle>, against: Claim[]): void => {
      checkpoint(options, 'proving', n / pieces.length);
      for (const angle of angles) cases += (examine(angle, against), 1);
    };
    const whole = dihedral.length > 0 && places(nodes);
    if (whole && !neverFlat(whole)) for (const { verdict } of dihedral) verdict.holds = false;
    for (const a of nodes) {
      for (const b of nodes.filter((node) => node !== a)) {
        const rest = nodes.filter((node) => node !== a && node !== b);
        const atEdge = dihedral.length > 0 && places([a, b], rest);
        if (atEdge) sweep(dihedralAngles(atEdge), dihedral);
        const atCorner = places([a], rest);
        const onSurface = [a, ...rest].every((node) => node >= 4 || signs[node] === 0);
        if (atCorner) sweep(planeAngles(atCorner), onSurface ? [...plane, ...exposed] : plane);
      }
    }
  });
  const bounds = claims.map(({ verdict }) => verdict);
  return {
    confirmed: bounds.every(({ holds, attained }) => holds && attained !== undefined),
    bounds,
    cases,
  };
}

import { TetkitError, type TaskOptions } from '@tetkit/core';
import { checkpoint, requirePositive } from '@tetkit/core/internal';
import type { WarpOptions } from '@tetkit/lattice';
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

/** The thesis gives its bounds to four decimals, and this leaves them ten times that rounding. */
const DEFAULT_TOLERANCE = 0.001;

/** A bound under test. It is tight if some angle breaks its tightened form. */
interface Claim {
  verdict: BoundVerdict;
  asWritten: Limit;
  tightened: Limit;
}

function claimsOn(bounds: AngleBounds, angle: keyof AngleBounds, tolerance: number): Claim[] {
  return (bounds[angle] ?? []).map((claimed, k) => {
    const end = k === 0 ? 'min' : 'max';
    const tighter = end === 'min' ? claimed + tolerance : claimed - tolerance;
    const isProvable =
      end === 'min' ? tighter < 90 && claimed >= 0 : tighter > 90 && claimed <= 180;
    if (!isProvable) {
      throw new TetkitError(
        'bad-option',
        `a lower bound must be acute and an upper one obtuse, not ${claimed}°`,
      );
    }
    return {
      verdict: { angle, end, claimed, holds: true },
      asWritten: limitAt(claimed),
      tightened: limitAt(tighter),
    };
  });
}

/** Updates the verdicts with one angle. */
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

/** The point that runs along a stretch as one parameter runs from 0 to 1. */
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

/** Goes through output tets, and examines each angle that is not the image of an earlier one under symmetry. */
class Prover {
  cases = 0;
  private readonly warping: WarpOptions;
  private readonly claims: Record<keyof AngleBounds, Claim[]>;
  private readonly seen = new Set<string>();

  constructor(warping: WarpOptions, claims: Record<keyof AngleBounds, Claim[]>) {
    this.warping = warping;
    this.claims = claims;
  }

  /** The bounds on dihedral angles rest on the tet's never being flat. */
  checkVolume({ signs, nodes }: Piece): void {
    const { dihedral } = this.claims;
    if (dihedral.length === 0) return;
    const places = this.takePlaces(signs, nodes);
    if (!places || neverFlat(places)) return;
    for (const { verdict } of dihedral) verdict.holds = false;
  }

  checkDihedral(signs: number[], edge: number[], others: number[]): void {
    const { dihedral } = this.claims;
    if (dihedral.length === 0) return;
    const places = this.takePlaces(signs, edge, others);
    if (places) this.examineAll(dihedralAngles(places), dihedral);
  }

  checkPlane(signs: number[], corner: number, others: number[]): void {
    const { plane, exposedPlane } = this.claims;
    const places = this.takePlaces(signs, [corner], others);
    if (!places) return;
    const isExposed = [corner, ...others].every((node) => node >= 4 || signs[node] === 0);
    this.examineAll(planeAngles(places), isExposed ? [...plane, ...exposedPlane] : plane);
  }

  /** Where each node of some groups may lie; or nothing, if such groups have been taken before. */
  private takePlaces(signs: number[], ...groups: number[][]): Stretch[][] | undefined {
    const name = symmetryClass(signs, ...groups);
    if (this.seen.has(name)) return undefined;
    this.seen.add(name);
    return groups.flat().map((node) => stretchesOf(node, signs, this.warping));
  }

  private examineAll(angles: Iterable<Angle>, claims: Claim[]): void {
    for (const angle of angles) {
      examine(angle, claims);
      this.cases++;
    }
  }
}

/**
 * The computer-assisted proof of Labelle 2007, section 3.3. It goes through every tet of a stencil
 * table and every place where its vertices can lie, in interval arithmetic with outward rounding.
 *
 * @example
 * ```ts
 * import { PRESETS, proveBounds } from '@tetkit/stencils';
 *
 * const { confirmed, bounds } = proveBounds(PRESETS['min-dihedral']);
 * console.log(confirmed, bounds[0].angle, bounds[0].claimed); // true dihedral 9.3171
 * ```
 */
export function proveBounds(
  preset: Omit<Preset, 'row' | 'safe'>,
  options: ProofOptions = {},
): Proof {
  const tolerance = requirePositive('tolerance', options.tolerance ?? DEFAULT_TOLERANCE);
  const dihedral = claimsOn(preset.bounds, 'dihedral', tolerance);
  const plane = claimsOn(preset.bounds, 'plane', tolerance);
  const exposedPlane = claimsOn(preset.bounds, 'exposedPlane', tolerance);
  const pieces = piecesOf(options.table ?? stuffingStencils(), preset);
  if (preset.doubleSided) pieces.push({ signs: [0, 0, 0, 0], nodes: [0, 1, 2, 3] });

  const prover = new Prover(preset, { dihedral, plane, exposedPlane });
  for (const [n, piece] of pieces.entries()) {
    const { signs, nodes } = piece;
    prover.checkVolume(piece);
    for (const a of nodes) {
      checkpoint(options, 'proving', n / pieces.length);
      for (const b of nodes.filter((node) => node !== a)) {
        const others = nodes.filter((node) => node !== a && node !== b);
        prover.checkDihedral(signs, [a, b], others);
        prover.checkPlane(signs, a, others);
      }
    }
  }
  const bounds = [...dihedral, ...plane, ...exposedPlane].map(({ verdict }) => verdict);
  return {
    confirmed: bounds.every(({ holds, attained }) => holds && attained !== undefined),
    bounds,
    cases: prover.cases,
  };
}

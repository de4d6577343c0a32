import { TetkitError, type Surface } from '@tetkit/core';
import { crossOf, distanceBetween, normalize3 } from '@tetkit/core/internal';
import { nameSurface, type NamedSurface, type NameSurfaceOptions } from '@tetkit/envelope';
import { createSampler, type FieldLike, type Sampler } from '@tetkit/fields';

/** A face cuts off an edge of the shape if its centre is this share of its longest side from the surface. On a smooth shape that takes a side of a third of the radius. */
const OFF_SURFACE = 0.05;
/** The surface is sought up to this share of that side away. A right-angled edge is no further from the face that cuts it off. */
const REACH = 0.6;
/** Each side of such a face is cut into so many. The area that still lies across the edge is about one part in that many. */
const DIVISIONS = 6;

/** The unit normals of the vertices. Unlike those of the faces, they lead to the surface without gaps. */
function vertexNormals({ points, triangles }: Surface): Float64Array {
  const normals = new Float64Array(points.length);
  const cross = new Float64Array(3);
  for (let at = 0; at < triangles.length; at += 3) {
    crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], cross);
    for (let n = 0; n < 9; n++) {
      normals[3 * triangles[at + Math.floor(n / 3)] + (n % 3)] += cross[n % 3];
    }
  }
  for (let at = 0; at < normals.length; at += 3) normalize3(normals.subarray(at, at + 3));
  return normals;
}

/** Carries the points of a skin along its normals to the surface of a field. */
class Lifter {
  private readonly skin: Surface;
  private readonly normals: Float64Array;
  private readonly sampler: Sampler;
  /** A point of the skin, one behind it and one in front of it. */
  private readonly probes = new Float64Array(9);
  private readonly signs = new Int8Array(3);

  constructor(skin: Surface, field: FieldLike) {
    this.skin = skin;
    this.normals = vertexNormals(skin);
    this.sampler = createSampler(field);
  }

  /** Whether the surface is not near the centre of a face. */
  isOff(face: number): boolean {
    this.probe(face, 1 / 3, 1 / 3, OFF_SURFACE);
    return this.signs[1] === this.signs[2];
  }

  /** The point of the surface over that of a face with weights `s` and `t` for its last two corners; or that point, if none is in reach. */
  lift(face: number, s: number, t: number): number[] {
    const { probes, signs } = this;
    this.probe(face, s, t, REACH);
    const start = probes.subarray(0, 3);
    const other = signs[0] < 0 ? 2 : 1;
    if (signs[0] * signs[other] >= 0) return [...start];
    const end = probes.subarray(3 * other, 3 * other + 3);
    const [inside, outside] = signs[0] < 0 ? [start, end] : [end, start];
    const fraction = new Float64Array(1);
    this.sampler.cuts(inside, outside, 1, fraction);
    return Array.from(inside, (x, k) => x + fraction[0] * (outside[k] - x));
  }

  private probe(face: number, s: number, t: number, share: number): void {
    const { points, triangles } = this.skin;
    const [a, b, c] = triangles.subarray(3 * face, 3 * face + 3);
    const side = (p: number, q: number): number => distanceBetween(points, p, q);
    const step = share * Math.max(side(a, b), side(b, c), side(c, a));
    const mix = (values: Float64Array, k: number): number =>
      values[3 * a + k] +
      s * (values[3 * b + k] - values[3 * a + k]) +
      t * (values[3 * c + k] - values[3 * a + k]);
    for (let k = 0; k < 3; k++) {
      this.probes[k] = mix(points, k);
      this.probes[3 + k] = this.probes[k] - step * mix(this.normals, k);
      this.probes[6 + k] = this.probes[k] + step * mix(this.normals, k);
    }
    this.sampler.signs(this.probes, 3, this.signs);
  }
}

/** Adds the small triangles that lie on the surface over a face. */
function addLifted(lifter: Lifter, face: number, points: number[], triangles: number[]): void {
  for (let row = 0; row <= DIVISIONS; row++) {
    const width = DIVISIONS + 1 - row;
    for (let column = 0; column < width; column++) {
      const v = points.length / 3;
      points.push(...lifter.lift(face, column / DIVISIONS, row / DIVISIONS));
      if (row === 0) continue;
      const below = v - width - 1;
      triangles.push(below, below + 1, v);
      if (column > 0) triangles.push(below, v, v - 1);
    }
  }
}

/** The skin with the edges that it cuts off put back, unless there are none. The new triangles are not welded to the rest. */
function withEdgesRestored(skin: Surface, field: FieldLike): Surface | undefined {
  const lifter = new Lifter(skin, field);
  const points = Array.from(skin.points);
  const triangles: number[] = [];
  for (let face = 0; face < skin.triangles.length / 3; face++) {
    if (lifter.isOff(face)) addLifted(lifter, face, points, triangles);
    else triangles.push(...skin.triangles.subarray(3 * face, 3 * face + 3));
  }
  if (points.length === skin.points.length) return undefined;
  return { points: Float64Array.from(points), triangles: Int32Array.from(triangles) };
}

/**
 * What the conditions select on an implicit shape, if its skin rounds off sharp edges. Points need welded faces,
 * so they are left out, with the rules that they may overrule and the names that those share.
 */
export function nameOnField(
  skin: Surface,
  field: FieldLike,
  { patches: rules = [], epsilon, creaseAngle }: NameSurfaceOptions,
): NamedSurface | undefined {
  const first = 1 + rules.findLastIndex(({ where }) => typeof where !== 'string');
  const restored = first < rules.length ? withEdgesRestored(skin, field) : undefined;
  if (!restored) return undefined;
  try {
    const named = nameSurface(restored, { patches: rules.slice(first), epsilon, creaseAngle });
    const isWhole = ([, name]: [string, string]): boolean =>
      rules.findIndex((rule) => rule.name === name) >= first;
    return {
      ...named,
      patchNames: Object.fromEntries(Object.entries(named.patchNames).filter(isWhole)),
    };
  } catch (error) {
    // A condition that holds only on the rounding selects nothing here, and has no area to compare with.
    if (error instanceof TetkitError && error.code === 'bad-option') return undefined;
    throw error;
  }
}

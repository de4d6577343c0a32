import type { Surface, TaggedTriangles, Vec3 } from '@tetkit/core';
import { normalize3, TripleTable } from '@tetkit/core/internal';
import type { Line } from './line.js';
import type { Comparison, SurfaceReference } from './reference.js';
import { placeAt, pointOn, Scatter, type Ruler } from './samples.js';

/** The fewest points on a patch, however small. It counts as lost whole if the mesh is near none of them. */
const LEAST_POINTS = 8;
/** If the first points find that something is missing, but under this share of the area, more are taken. */
const CLEARLY_DROPPED = 0.03;
/** Those are so many, of which an area of 1% gets about twenty. */
const THOROUGH_POINTS = 2000;
/** A point's two sides are looked at this share of a line's length away, which is past the rounding of single precision. */
const SIDE_STEP = 1e-6;
/** A corner is measured this share of the way into its triangle, where it still has two sides. */
const CORNER_INSET = 1e-4;
/** Added to a normal, so that lines do not run along the walls of a model that is all right angles. */
const TILT = [0.171, 0.113, 0.067];

/** What is needed to say what became of a point of the input. */
export interface Probes {
  reference: SurfaceReference;
  /** A point of the input is in the mesh if the skin is within this distance. */
  near: number;
  line: Line;
  toSkin: Ruler;
  toSolid: Ruler;
  /** For each triangle of the solid, whether it is of a part that holds none of the user's seeds. */
  isUnseeded?: (triangle: number) => boolean;
  /** For each triangle of the solid, whether it is of a part that the user asked to unite with those that it overlaps. */
  isUnited?: (triangle: number) => boolean;
  /** For each triangle of an input, whether it is in a face between two parts that the user asked to unite. */
  isShared?: (input: number, triangle: number) => boolean;
}

/** `cut` is what the user asked to lose. An `idle` point has the same material on both sides. */
type Fate = 'kept' | 'cut' | 'idle' | 'lost';

/** One patch of one input, and how much of its area had each fate. */
interface PatchFates extends Record<Fate, number> {
  input: number;
  name?: string;
  area: number;
  /** A point of it. */
  place: Vec3;
}

/** Follows points of the inputs, and remembers the farthest from the mesh that was not cut away. */
class Tracer {
  farthest = 0;
  place: Vec3 = [0, 0, 0];
  private readonly probes: Probes;
  private readonly direction = new Float64Array(3);

  constructor(probes: Probes) {
    this.probes = probes;
  }

  fateOf(input: number, triangle: number, point: Float64Array, normal: Float64Array): Fate {
    const distance = this.probes.toSkin.distanceTo(point);
    const fate =
      distance <= this.probes.near ? 'kept' : this.whyMissing(input, triangle, point, normal);
    if (distance > this.farthest && fate !== 'cut' && !this.isOutOfBounds(point)) {
      // A point just beside the mesh may have been cut away too.
      const isCut = fate === 'kept' && this.whyMissing(input, triangle, point, normal) === 'cut';
      if (isCut) return fate;
      this.farthest = distance;
      this.place = placeAt(point);
    }
    return fate;
  }

  private isOutOfBounds(point: Float64Array): boolean {
    const { bounds } = this.probes.reference;
    return bounds !== undefined && point.some((x, k) => x < bounds[k] || x > bounds[k + 3]);
  }

  private whyMissing(
    input: number,
    triangle: number,
    point: Float64Array,
    normal: Float64Array,
  ): Fate {
    const { line, toSolid, near, isUnseeded, isUnited, isShared, reference } = this.probes;
    const { direction } = this;
    if (this.isOutOfBounds(point)) return 'cut';
    if (isShared?.(input, triangle)) return 'cut';
    // A loose sheet is no part of the solid, so nothing can have been asked of it.
    if (toSolid.distanceTo(point) > near) return 'idle';
    if (isUnseeded?.(toSolid.triangle)) return 'cut';

    for (let axis = 0; axis < 3; axis++) direction[axis] = normal[axis] + TILT[axis];
    normalize3(direction);
    line.cast(point, direction);
    const { materialOf } = reference.solid;
    const behind = [...line.insideAt(0.5 - SIDE_STEP)];
    const inFront = [...line.insideAt(0.5 + SIDE_STEP)];
    if (behind[input] && inFront[input] && isUnited?.(toSolid.triangle)) return 'cut';
    if (behind[input] === inFront[input]) return 'idle';
    // It is hidden by the other inputs if, on either side, being in its own input or not makes no difference.
    const isHidden = (inside: boolean[]): boolean =>
      materialOf(inside) === materialOf(inside.map((is, part) => is !== (part === input)));
    return isHidden(behind) || isHidden(inFront) ? 'cut' : 'lost';
  }
}

/** The patches of one input, numbered from 0, with points on them. */
function patchesOf(surface: Surface): { numbers: TripleTable; scatter: Scatter } {
  const numbers = new TripleTable();
  const patches = surface.patches ?? new Int32Array(surface.triangles.length / 3);
  const groups = patches.map((patch) => numbers.add(patch, 0, 0));
  return { numbers, scatter: new Scatter(surface, groups, numbers.size) };
}

/** Traces about `budget` points of the inputs. The mesh is farthest from the input at corners, so one beside each point is measured too. */
function traceInputs(inputs: Surface[], tracer: Tracer, budget: number): PatchFates[] {
  const patched = inputs.map(patchesOf);
  const whole = patched.flatMap(({ scatter }) => [...scatter.areas]).reduce((a, b) => a + b, 0);
  const corner = new Float64Array(3);
  const all: PatchFates[] = [];
  for (const [input, { numbers, scatter }] of patched.entries()) {
    for (const [group, area] of scatter.areas.entries()) {
      if (!(area > 0)) continue;
      const patch = numbers.keys[3 * group];
      const name = inputs[input].patchNames?.[patch];
      const count = Math.max(LEAST_POINTS, Math.round((budget * area) / whole));
      const fates = { kept: 0, cut: 0, idle: 0, lost: 0 };
      let visited = 0;
      scatter.visit(group, count, (triangle) => {
        fates[tracer.fateOf(input, triangle, scatter.point, scatter.normal)] += area / count;
        const which = visited++ % 3;
        const s = which === 1 ? 1 - 2 * CORNER_INSET : CORNER_INSET;
        const t = which === 2 ? 1 - 2 * CORNER_INSET : CORNER_INSET;
        pointOn(inputs[input], triangle, s, t, corner);
        tracer.fateOf(input, triangle, corner, scatter.normal);
      });
      all.push({ input, name, area, place: placeAt(scatter.point), ...fates });
    }
  }
  return all;
}

function total(patches: PatchFates[], key: Fate | 'area'): number {
  return patches.reduce((sum, patch) => sum + patch[key], 0);
}

function missingShare(patches: PatchFates[]): number {
  return (total(patches, 'idle') + total(patches, 'lost')) / total(patches, 'area');
}

/** A named patch of a lone input is lost if no face carries its name, however near the mesh it is. */
function loseUntagged(patches: PatchFates[], tags: TaggedTriangles): void {
  const used = new Set(Array.from(new Set(tags.patches), (patch) => tags.patchNames?.[patch]));
  for (const patch of patches) {
    if (patch.name === undefined || patch.cut > 0 || used.has(patch.name)) continue;
    patch.lost += patch.kept;
    patch.kept = 0;
  }
}

/** An input of several that is cut away whole has had no effect on the mesh, which nobody asks for. */
function loseIdleInputs(patches: PatchFates[]): void {
  const inUse = new Set(patches.filter(({ kept }) => kept > 0).map(({ input }) => input));
  for (const patch of patches) {
    if (inUse.has(patch.input)) continue;
    patch.name ??= `input ${patch.input + 1}`;
    patch.idle += patch.cut;
    patch.cut = 0;
  }
}

/** What became of the inputs' own triangles. `tags` are the mesh's patches, if it has any. */
export function findDropped(
  probes: Probes,
  tags: TaggedTriangles | undefined,
  budget: number,
): Pick<Comparison, 'inputToMesh' | 'cutShare' | 'cutPatches' | 'dropped'> {
  const { inputs } = probes.reference;
  const tracer = new Tracer(probes);
  const rough = traceInputs(inputs, tracer, budget);
  const isInDoubt = tracer.farthest > probes.near && missingShare(rough) < CLEARLY_DROPPED;
  const patches =
    isInDoubt && budget < THOROUGH_POINTS ? traceInputs(inputs, tracer, THOROUGH_POINTS) : rough;
  if (inputs.length > 1) loseIdleInputs(patches);
  else if (tags?.patches) loseUntagged(patches, tags);

  const harmed = patches
    .filter(({ name, idle, lost }) => name !== undefined && idle + lost > 0)
    .map((patch) => ({ ...patch, missing: patch.idle + patch.lost }))
    .sort((a, b) => Number(a.kept > 0) - Number(b.kept > 0) || b.missing - a.missing);
  const whole = harmed.find(({ kept }) => kept === 0);
  const cutWhole = patches.filter(({ kept, idle, lost }) => kept + idle + lost === 0);
  return {
    inputToMesh: tracer.farthest,
    cutShare: total(patches, 'cut') / total(patches, 'area'),
    cutPatches: cutWhole.flatMap(({ name }) => name ?? []),
    dropped: {
      share: missingShare(patches),
      place: whole?.place ?? tracer.place,
      patches: harmed.map(({ name = '', missing, kept, area }) => ({
        name,
        share: kept === 0 ? 1 : missing / area,
      })),
      boundsNothing: total(patches, 'idle') > total(patches, 'lost'),
    },
  };
}

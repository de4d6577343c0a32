import { TetkitError, type EditableMesh, type Surface, type TetMesh } from '@tetkit/core';
import {
  IntList,
  isShared,
  requireChoice,
  requireCreaseAngle,
  requirePositive,
  sequence,
} from '@tetkit/core/internal';
import { toFunction, type FieldFunction, type FieldLike } from '@tetkit/fields';
import { FeatureStrength, findFeatures, segmentsOf } from '@tetkit/surface';
import { Constraints, VertexKind } from '../constraints/constraints.js';
import { pinCurveCorners } from '../constraints/curves.js';
import { markFeatures, wallsOf, type Walls } from '../constraints/walls.js';
import { TOLERANCE_MULTIPLES } from '../guards/envelope-guard.js';
import { combineGuards, FIXED_GUARD, type Guard } from '../guards/guard.js';
import { PatchGuard } from '../guards/patch-guard.js';
import { curveOfLines } from '../transfer/carry-curves.js';
import { limitVolumes } from '../guards/volume-limit.js';
import { RULE_DEFAULTS, type EditingRules, type PatchPolicy } from './rules.js';
import { guardWalls } from './wall-guard.js';

/** A mesh whose walls have been tagged, and which has no constraints yet. */
export interface TaggedMesh {
  mesh: EditableMesh;
  input: TetMesh;
  /** What the input's coordinates were multiplied by, and the diagonal after that. */
  scale: number;
  diagonal: number;
  /** A listed triangle of the input with each tag, or -1. */
  triangleOfTag: readonly number[];
  /** Points that the input's sets need where they are. */
  setMembers: readonly number[];
}

function scaledEpsilon({ scale, diagonal }: TaggedMesh, given: number | undefined): number {
  if (given === undefined) return RULE_DEFAULTS.epsilon * diagonal;
  return given === Infinity ? given : scale * requirePositive('epsilon', given);
}

function scaledField(field: FieldLike, scale: number): FieldFunction {
  const shape = toFunction(field);
  return (x, y, z) => shape(x / scale, y / scale, z / scale);
}

function requirePoint({ input }: TaggedMesh, v: number, role: string): number {
  if (Number.isInteger(v) && v >= 0 && 3 * v < input.points.length) return v;
  throw new TetkitError('bad-option', `the ${role} ${v} is not in the mesh`);
}

/** Makes hard creases of some edges, and pins their ends. */
function keepEdges(tagged: TaggedMesh, constraints: Constraints, ends: ArrayLike<number>): void {
  const { mesh } = tagged;
  const star = new IntList();
  const isInStar = (of: number, v: number): boolean => {
    const { data, length } = mesh.star(of, star);
    return data.subarray(0, length).some((face) => mesh.cornerOf(face >> 2, v) >= 0);
  };
  for (let at = 0; at < ends.length; at += 2) {
    const a = requirePoint(tagged, ends[at], 'end of a kept edge');
    const b = requirePoint(tagged, ends[at + 1], 'end of a kept edge');
    // No edit changes an edge between two frozen vertices, and a search may not find it.
    if (constraints.kinds[a] === VertexKind.frozen && constraints.kinds[b] === VertexKind.frozen) {
      continue;
    }
    if (a === b || !(isInStar(a, b) || isInStar(b, a))) {
      throw new TetkitError('bad-option', `the kept edge from ${a} to ${b} is no edge of the mesh`);
    }
    constraints.pin(a);
    constraints.pin(b);
    constraints.setCrease(a, b, FeatureStrength.hard);
  }
}

/** Makes curves of the input's lines. */
function keepCurves({ mesh, input }: TaggedMesh, constraints: Constraints, angle: number): void {
  if (!input.curves) return;
  const { lines } = input.curves;
  for (const [line, curve] of curveOfLines(input.curves).entries()) {
    constraints.setCurve(lines[2 * line], lines[2 * line + 1], curve);
  }
  pinCurveCorners(mesh, constraints, angle);
}

/** The policy of the walls that have none of their own. */
function usualPolicy({ fixedBoundary, field }: EditingRules): PatchPolicy {
  if (fixedBoundary) return { kind: 'fixed' };
  return field ? { kind: 'field', field } : { kind: 'free' };
}

/** The policies that the rules give to patches, by the patches' numbers. */
function policiesOfPatches({ boundary }: TetMesh, rules: EditingRules): Map<number, PatchPolicy> {
  const policies = new Map<number, PatchPolicy>();
  if (!rules.patches) return policies;
  const numbers = boundary ? [...new Set(boundary.patches ?? [0])] : [];
  const nameOf = (patch: number): string | undefined => boundary?.patchNames?.[patch];
  for (const [key, policy] of Object.entries(rules.patches)) {
    requireChoice('the kind of a policy', policy.kind, ['fixed', 'free', 'field']);
    const named = numbers.filter((patch) => nameOf(patch) === key);
    const meant = named.length > 0 ? named : numbers.filter((patch) => String(patch) === key);
    if (meant.length === 0) {
      const known = numbers.map((patch) => JSON.stringify(nameOf(patch) ?? patch)).join(', ');
      const message = `there is no patch ${JSON.stringify(key)}; the mesh has ${known || 'none'}`;
      throw new TetkitError('bad-option', message);
    }
    for (const patch of meant) policies.set(patch, policy);
  }
  return policies;
}

/** The numbers of the walls under each policy that is in use. */
function groupWalls(
  { input, triangleOfTag }: TaggedMesh,
  walls: Walls,
  rules: EditingRules,
): Map<PatchPolicy, Int32Array> {
  const usual = usualPolicy(rules);
  const own = policiesOfPatches(input, rules);
  const policyOf = (wall: number): PatchPolicy => {
    const triangle = triangleOfTag[walls.patches[wall]];
    return triangle < 0 ? usual : (own.get(input.boundary?.patches?.[triangle] ?? 0) ?? usual);
  };
  const groups = new Map<PatchPolicy, Int32Array>();
  const all = sequence(walls.patches.length);
  for (const policy of new Set([usual, ...own.values()])) {
    const chosen = all.filter((wall) => policyOf(wall) === policy);
    if (chosen.length > 0) groups.set(policy, chosen);
  }
  return groups;
}

function fixWalls(constraints: Constraints, walls: Walls, chosen: Int32Array): void {
  for (const wall of chosen) {
    constraints.fixFaces(walls.patches[wall]);
    for (let k = 0; k < 3; k++) constraints.pin(walls.triangles[3 * wall + k]);
  }
}

/** The guard that holds each wall to its policy. Where only some walls are fixed, that goes into the constraints. */
function guardPolicies(
  tagged: TaggedMesh,
  constraints: Constraints,
  walls: Walls,
  curves: Surface,
  rules: EditingRules,
): Guard {
  const guardOf = (policy: PatchPolicy, chosen: Int32Array): Guard => {
    if (policy.kind === 'fixed') return FIXED_GUARD;
    return guardWalls(tagged.mesh, walls, chosen, curves, {
      epsilon: scaledEpsilon(tagged, policy.epsilon ?? rules.epsilon),
      field: policy.kind === 'field' ? scaledField(policy.field, tagged.scale) : undefined,
    });
  };
  const groups = [...groupWalls(tagged, walls, rules)];
  if (groups.length === 1) return guardOf(...groups[0]);

  const guardOfTag: Guard[] = [];
  for (const [policy, chosen] of groups) {
    if (policy.kind === 'fixed') fixWalls(constraints, walls, chosen);
    const guard = guardOf(policy, chosen);
    for (const wall of chosen) guardOfTag[walls.patches[wall]] = guard;
  }
  return new PatchGuard(guardOfTag);
}

function withVolumeLimit(guard: Guard, { scale }: TaggedMesh, { maxVolume }: EditingRules): Guard {
  if (maxVolume === undefined) return guard;
  const scaled = requirePositive('maxVolume', maxVolume) * scale * scale * scale;
  return combineGuards(guard, limitVolumes(scaled));
}

/** Finds the features of a mesh as it now is, and makes the constraints and the guard that keep them by the rules. */
export function applyRules(
  tagged: TaggedMesh,
  rules: EditingRules,
): { constraints: Constraints; guard: Guard } {
  const { mesh } = tagged;
  const angle = requireCreaseAngle(rules.creaseAngle ?? RULE_DEFAULTS.creaseAngle);
  // A wide tolerance lets the walls move, but does not make real creases noise.
  const noise = Math.min(scaledEpsilon(tagged, rules.epsilon), scaledEpsilon(tagged, undefined));
  const walls = wallsOf(mesh);
  const features = findFeatures(walls, {
    angle,
    minLength: TOLERANCE_MULTIPLES.shortestCrease * noise,
  });

  const constraints = new Constraints(mesh.vertexTets.length, isShared(mesh.tets));
  markFeatures(mesh, constraints, walls, features);
  for (const v of [...tagged.setMembers, ...Array.from(rules.pinned ?? [])]) {
    constraints.pin(requirePoint(tagged, v, 'pinned point'));
  }
  keepEdges(tagged, constraints, rules.keptEdges ?? []);
  keepCurves(tagged, constraints, angle);

  const curveEnds = Int32Array.from([
    ...features.creases,
    ...Array.from(rules.keptEdges ?? []),
    ...(tagged.input.curves?.lines ?? []),
  ]);
  const curves = segmentsOf(walls.points, curveEnds);
  const guard = withVolumeLimit(
    guardPolicies(tagged, constraints, walls, curves, rules),
    tagged,
    rules,
  );
  return { constraints, guard: rules.guard ? combineGuards(guard, rules.guard) : guard };
}

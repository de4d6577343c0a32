import {
  boundingBox,
  boxDiagonal,
  TetkitError,
  type LabelNames,
  type Surface,
  type SurfaceLike,
  type Vec3,
  type WarningOptions,
  type WithLengths,
} from '@tetkit/core';
import {
  requireCreaseAngle,
  requirePositive,
  requireWellFormed,
  standardArguments,
} from '@tetkit/core/internal';
import { ENVELOPE_DEFAULTS } from '../options.js';
import { absorbSpecks } from './absorb-specks.js';
import { layOut } from './layout.js';
import { mergeBack, type CutSurface } from './merge-back.js';
import { trustedNormals } from './normals.js';
import { PatchTable, REST } from './patch-table.js';
import { parseRules, selectsNothing, type NamingOptions, type ParsedRule } from './rules.js';
import { creaseCosineOf, NAMING, type Accuracy } from './schedule.js';
import { select, type Selecting } from './select.js';
import { faceNearest, smoothFaces } from './smooth-faces.js';
import { SplitSurface } from './split-surface.js';

/** Options of {@link nameSurface}. */
export interface NameSurfaceOptions extends NamingOptions, WarningOptions {
  /** A border this near a crease snaps to it, in model units. Default: 0.1% of the diagonal. */
  epsilon?: number;
  /** Edges that bend by more degrees than this are creases. Default: 40. */
  creaseAngle?: number;
}

/** The result of {@link nameSurface}. */
export interface NamedSurface extends CutSurface {
  /** The names of the patches. */
  patchNames: LabelNames;
}

function accuracyOf(diagonal: number, options: NameSurfaceOptions): Accuracy {
  const epsilon = requirePositive(
    'epsilon',
    options.epsilon ?? ENVELOPE_DEFAULTS.epsilon * diagonal,
  );
  const angle = requireCreaseAngle(options.creaseAngle ?? ENVELOPE_DEFAULTS.creaseAngle);
  return {
    epsilon,
    diagonal,
    rounding: Math.min(NAMING.rounding * diagonal, NAMING.roundingInEpsilons * epsilon),
    creaseCosine: creaseCosineOf(angle),
  };
}

/** Makes a patch of each smooth face. A named patch keeps its name if it is one face, and else lends it to its faces. */
function splitPatches(
  surface: SplitSurface,
  patches: Int32Array,
  table: PatchTable,
  accuracy: Accuracy,
): void {
  const faces = smoothFaces(layOut(surface, accuracy.creaseCosine, patches));
  const counts = new Map<number, number>();
  for (const { members } of faces) {
    counts.set(patches[members[0]], (counts.get(patches[members[0]]) ?? 0) + 1);
  }
  const series = new Map<string, () => number>();
  for (const { members } of faces) {
    const patch = patches[members[0]];
    const name = table.nameOf(patch);
    if (name !== undefined && name !== REST && counts.get(patch) === 1) continue;
    const stem = name === undefined || name === REST ? 'face' : name;
    const next = series.get(stem) ?? table.series(stem);
    series.set(stem, next);
    const number = next();
    for (const t of members) patches[t] = number;
  }
}

/** The triangles that a rule selects, after cutting the surface for it. */
function applyRule(
  state: Selecting,
  { name, condition, where }: ParsedRule,
  options: WarningOptions,
): number[] {
  const { surface, accuracy } = state;
  if (condition) return surface.leavesOf(select(state, condition, surface.leavesOf()));
  const layout = layOut(surface, accuracy.creaseCosine);
  const { members, isTied } = faceNearest(surface, layout, where as Vec3, accuracy.rounding);
  if (isTied) {
    options.onWarning?.({
      code: 'patch-ambiguous',
      message: `the point ${String(where)} of the patch ${JSON.stringify(name)} is as near to one face as to another, and one of them was taken; give a point nearer the middle of the face`,
    });
  }
  return members.map((t) => layout.leaves[t]);
}

function warnOfHiddenRules(rules: ParsedRule[], names: LabelNames, options: WarningOptions): void {
  const kept = new Set(Object.values(names));
  for (const name of new Set(rules.map((rule) => rule.name))) {
    if (kept.has(name)) continue;
    options.onWarning?.({
      code: 'patch-empty',
      message: `the patch ${JSON.stringify(name)} was left out: later patches took all its faces; give it after them`,
    });
  }
}

/** A named surface, with all names that have been given, and the patch that each given triangle would have without the conditions. */
export function applyRules(
  given: Surface,
  options: NameSurfaceOptions,
): { cut: CutSurface; table: PatchTable; unconditioned: Int32Array } {
  const rules = parseRules(options);
  const box = boundingBox(requireWellFormed(given).points, given.triangles);
  if (!(given.triangles.length > 0 && boxDiagonal(box) > 0)) {
    throw new TetkitError('bad-mesh', 'there is no face to name; give a surface or solid cells');
  }
  const accuracy = accuracyOf(boxDiagonal(box), options);
  const surface = new SplitSurface(given, trustedNormals(given, accuracy.rounding));
  let patches: Int32Array = given.patches?.slice() ?? new Int32Array(surface.count);
  const table = new PatchTable(patches, given.patchNames);

  if (options.splitPatches) splitPatches(surface, patches, table, accuracy);
  const unconditioned = patches.slice();
  for (const rule of rules) {
    const state: Selecting = { surface, accuracy, patches };
    const chosen = applyRule(state, rule, options);
    if (chosen.length === 0) {
      throw selectsNothing(
        rule,
        box,
        state.wasTooNarrow ? ' but for parts narrower than epsilon' : '',
      );
    }
    patches = surface.inherit(patches);
    const number = table.numberOf(rule.name);
    for (const t of chosen) {
      patches[t] = number;
      if (!rule.condition) unconditioned[surface.rootOf(t)] = number;
    }
  }

  if (
    options.splitPatches ||
    rules.some(({ where }) => typeof where === 'string' && /n[xyz]/i.test(where))
  ) {
    // Only normals are noisy. The faces of a split may go, but not a patch that was given or asked for.
    const wanted = new Set([
      ...(given.patches ?? []),
      ...rules.map(({ name }) => table.numberOf(name)),
    ]);
    absorbSpecks(surface, patches, accuracy.epsilon, (patch) => wanted.has(patch));
  }
  const cut = mergeBack(surface, patches, given.points.length / 3);
  if (table.nameOf(0) === undefined) {
    cut.patches = cut.patches.map((patch) => patch || table.numberOf(REST));
  }
  warnOfHiddenRules(rules, table.namesOf(cut.patches), options);
  return { cut, table, unconditioned };
}

/**
 * Names the faces of a welded surface whose triangles face outward, and cuts its triangles along the borders. Patches
 * keep their numbers, and patch 0 becomes `boundary` unless it has a name. Throws `bad-option` for a rule that selects nothing.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { nameSurface } from '@tetkit/envelope';
 * import { toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const named = nameSurface(cube, { patches: [{ name: 'top', where: 'nz > 0.9' }] });
 * console.log(Object.values(named.patchNames)); // [ 'top', 'boundary' ]
 * ```
 */
export function nameSurface(
  input: SurfaceLike,
  givenOptions: WithLengths<NameSurfaceOptions>,
): NamedSurface {
  const [given, options] = standardArguments(input, givenOptions);
  const { cut, table } = applyRules(given, options);
  return { ...cut, patchNames: table.namesOf(cut.patches) };
}

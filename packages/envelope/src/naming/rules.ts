import { TetkitError, type Box, type Vec3 } from '@tetkit/core';
import { parseCondition, type Condition } from '@tetkit/fields';

/** A name, and the faces that get it. */
export interface PatchRule {
  /** The name of the patch. Rules with one name, and a patch that has it already, make one patch. */
  name: string;
  /** A condition on the position `x y z` and the outward unit normal `nx ny nz`; or a point, for the smooth face nearest to it. */
  where: string | Vec3;
}

/** Options that name faces. With any of them, the faces that are left without a name are called `boundary`. */
export interface NamingOptions {
  /** Patches to make. A later rule wins over an earlier one, and over the names that the input has. Default: none. */
  patches?: PatchRule[];
  /** Make a patch of each smooth face, before `patches` is applied. They are `face-1`, `face-2`, … by falling area. Default: false. */
  splitPatches?: boolean;
}

/** A rule, with its condition parsed. */
export interface ParsedRule extends PatchRule {
  /** Absent if the rule gives a point. */
  condition?: Condition;
}

/** Whether the options ask for any names. */
export function asksForNames({ patches = [], splitPatches = false }: NamingOptions): boolean {
  return patches.length > 0 || splitPatches;
}

function parseRule({ name, where }: PatchRule): ParsedRule {
  if (name.trim() === '') throw new TetkitError('bad-option', 'a patch needs a name');
  const subject = `the patch ${JSON.stringify(name)}`;
  if (typeof where !== 'string') {
    if ([...where].length === 3 && where.every(Number.isFinite)) return { name, where };
    throw new TetkitError(
      'bad-option',
      `the point of ${subject} must be three finite numbers, not ${where.join(',')}`,
    );
  }
  try {
    return { name, where, condition: parseCondition(where) };
  } catch (thrown) {
    if (!(thrown instanceof TetkitError)) throw thrown;
    throw new TetkitError(thrown.code, `${subject}: ${thrown.message}`);
  }
}

/** Checks and parses the rules. */
export function parseRules({ patches = [] }: NamingOptions): ParsedRule[] {
  return patches.map(parseRule);
}

/** The error for a rule that selects no face of something that lies in a box. */
export function selectsNothing({ name, where }: PatchRule, box: Box, advice = ''): TetkitError {
  const rounded = box.map((x) => Number(x.toPrecision(9)));
  const ranges = ['x', 'y', 'z'].map((axis, k) => `${axis} ${rounded[k]} to ${rounded[k + 3]}`);
  const test =
    typeof where === 'string' ? `"${where}" holds on no face` : `no face is at ${where.join(',')}`;
  return new TetkitError(
    'bad-option',
    `the patch ${JSON.stringify(name)} selects nothing: ${test}${advice}; the bounding box is ${ranges.join(', ')}`,
  );
}

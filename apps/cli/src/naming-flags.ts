import type { Vec3 } from '@tetkit/core';
import { parseCondition } from '@tetkit/fields';
import type { PatchRule } from '@tetkit/mesher';
import { InvalidArgumentError, type Command } from 'commander';
import { asFlag, numberList, repeatable } from './flags.js';

export interface NamingFlags {
  patch?: PatchRule[];
  splitPatches?: boolean;
}

/** Reads `NAME=CONDITION`. The name ends at the first `=`, unless that is part of a comparison. */
export function namedCondition(text: string): { name: string; where: string } {
  const [, name = '', where = ''] = /^([^=]*[^=<>!])=(?!=)(.*)$/s.exec(text) ?? [];
  if (name.trim() === '' || where.trim() === '') {
    throw new InvalidArgumentError('It must be a name, "=" and a condition, like "top=z>1".');
  }
  return { name: name.trim(), where: where.trim() };
}

/** A fault in a condition is reported before any file is read. */
function checked(rule: { name: string; where: string }): { name: string; where: string } {
  asFlag(parseCondition)(rule.where);
  return rule;
}

/** Reads `NAME=CONDITION` or `NAME=@x,y,z`. */
function patchRule(text: string): PatchRule {
  const { name, where } = namedCondition(text);
  if (!where.startsWith('@')) return checked({ name, where });
  const [x, y, z] = numberList(3)(where.slice(1));
  return { name, where: [x, y, z] satisfies Vec3 };
}

export function addNamingFlags(command: Command): void {
  command
    .option(
      '--patch <name=condition>',
      'name the faces where a condition in x, y, z and the outward normal nx, ny, nz holds, or with name=@x,y,z the smooth face nearest a point; may be repeated, and the later wins',
      repeatable(patchRule),
    )
    .option(
      '--split-patches',
      'make a patch of each smooth face: face-1, face-2, … by falling area',
    );
}

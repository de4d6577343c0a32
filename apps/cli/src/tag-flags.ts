import { CellType, parseLength, type HybridMesh, type Mesh } from '@tetkit/core';
import { MESHER_DEFAULTS, tagMesh, type TagOptions } from '@tetkit/mesher';
import { toSurface } from '@tetkit/surface';
import type { Command } from 'commander';
import { asFlag, finiteNumber, repeatable } from './flags.js';
import { addNamingFlags, namedCondition, type NamingFlags } from './naming-flags.js';
import type { Run } from './run.js';

export interface TagFlags extends NamingFlags, Pick<TagOptions, 'epsilon' | 'creaseAngle'> {
  material?: TagOptions['materials'];
}

export function withTagFlags(command: Command): Command {
  addNamingFlags(command);
  return command
    .option(
      '--material <name=condition>',
      'name the cells at whose centres a condition in x, y and z holds; may be repeated, and the later wins',
      repeatable(namedCondition),
    )
    .option(
      '--epsilon <length>',
      `a border this near a crease snaps to it (default: ${MESHER_DEFAULTS.epsilon})`,
      asFlag(parseLength),
    )
    .option(
      '--crease-angle <degrees>',
      'edges that bend more bound the smooth faces (default: 40)',
      finiteNumber,
    );
}

export function asksForTags({ patch, splitPatches, material }: TagFlags): boolean {
  return Boolean(patch ?? splitPatches ?? material);
}

/** A mesh with the names that the flags give. One of nothing but triangles is a surface, which is cut along exact borders. */
export function tagged(mesh: HybridMesh, flags: TagFlags, run: Run): Promise<Mesh> {
  const { patch: patches, material: materials, splitPatches, epsilon, creaseAngle } = flags;
  const isSurface = mesh.cellTypes.every((type) => type === CellType.triangle);
  const options = { patches, materials, splitPatches, epsilon, creaseAngle, ...run.task };
  return run.stage('tag', () => tagMesh(isSurface ? toSurface(mesh) : mesh, options));
}

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { validate, type Surface } from '@tetkit/core';
import { tetrahedralize } from '@tetkit/mesher';

const EXAMPLES = fileURLToPath(new URL('../../../docs/examples', import.meta.url));

export const example = (name: string): string => join(EXAMPLES, name);

/** The surface files of a folder, or one file; by default the manual's examples. */
export function surfacesIn(inputs = EXAMPLES): string[] {
  const paths = statSync(inputs).isDirectory()
    ? readdirSync(inputs).map((name) => join(inputs, name))
    : [inputs];
  return paths.filter((path) => /\.(stl|obj|ply|off|glb|3mf)$/i.test(path));
}

/** The volume within a surface, near enough to choose a size by. */
export function roughVolume(surface: Surface): number {
  return validate(tetrahedralize(surface, { method: 'stuff', size: '1.5%' })).volume;
}

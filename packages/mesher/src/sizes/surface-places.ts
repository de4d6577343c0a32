import { TetkitError, type Surface } from '@tetkit/core';
import { pickRows, sequence } from '@tetkit/core/internal';
import type { Place } from './local-sizes.js';

/** An error lists at most this many patches. */
const MOST_LISTED = 12;

/** The triangles of some patches, by name or number. Throws `bad-option` for one that the surface lacks. */
export function placeOnSurface(surface: Surface | undefined, names: string[]): Place {
  const { points = new Float64Array(0), triangles = new Int32Array(0) } = surface ?? {};
  const { patches = new Int32Array(0), patchNames = {} } = surface ?? {};
  const numbers = [...new Set(patches)];
  const chosen = new Set(
    names.flatMap((name) => {
      const named = numbers.filter((patch) => patchNames[patch] === name);
      const meant = named.length > 0 ? named : numbers.filter((patch) => String(patch) === name);
      if (meant.length > 0) return meant;
      const known = numbers.slice(0, MOST_LISTED).map((patch) => patchNames[patch] ?? patch);
      if (numbers.length > MOST_LISTED) known.push(`and ${numbers.length - MOST_LISTED} more`);
      throw new TetkitError(
        'bad-option',
        `there is no patch ${JSON.stringify(name)} to give a size; the input has ${known.join(', ') || 'none'}`,
      );
    }),
  );
  const rows = sequence(patches.length).filter((t) => chosen.has(patches[t]));
  return { surface: { points, triangles: pickRows(triangles, 3, rows) } };
}

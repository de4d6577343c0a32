import { boxDiagonal, type Box } from '@tetkit/core';
import { profileOf, stackTooHigh, type LayerOptions } from './options.js';
import { unknownPatch } from './patch-names.js';

/** What is known of a mesh before it is made. */
export interface Foreseen {
  /** The box round the shape, whose diagonal a height in `%` is a share of. */
  shape?: Box;
  /** The box round all that will be meshed. */
  domain?: Box;
  /** Every name that a patch may have. */
  patches?: readonly string[];
}

/**
 * Throws the `bad-option` that `addLayers` would, as far as it can be foreseen, so that no meshing is done in vain.
 *
 * @example
 * ```ts
 * import { checkLayerOptions } from '@tetkit/layers';
 *
 * function isRefused(layers: number): boolean {
 *   try {
 *     checkLayerOptions({ layers });
 *     return false;
 *   } catch {
 *     return true;
 *   }
 * }
 * console.log(isRefused(5), isRefused(-1)); // false true
 * ```
 */
export function checkLayerOptions(options: LayerOptions, foreseen: Foreseen = {}): void {
  const { shape, domain, patches } = foreseen;
  const profile = profileOf(options, shape ? boxDiagonal(shape) : 0);
  const unknown = options.layersOn?.find((name) => patches && !patches.includes(name));
  if (unknown !== undefined) throw unknownPatch(unknown, patches ?? []);
  if (!domain || !profile.firstHeight) return;

  // The shortest side may lie between two openings, and a wall that is chosen may face none.
  const sides = [0, 1, 2].map((k) => domain[3 + k] - domain[k]).sort((a, b) => a - b);
  const room = options.layersOn ? boxDiagonal(domain) : sides[1] / 2;
  if (room < profile.firstHeight * profile.levels[profile.layers]) {
    throw stackTooHigh(profile, room);
  }
}

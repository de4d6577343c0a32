import { TetkitError } from '@tetkit/core';
import { requireChoice } from '@tetkit/core/internal';
import { COMBINATIONS, ENVELOPE_DEFAULTS, type EnvelopeOptions } from '../options.js';

/** The label of space that is left out of the mesh. */
export const NO_MATERIAL = 0;
const FIRST_MATERIAL = 1;

type Combination = (typeof COMBINATIONS)[number];

/**
 * Gives the material of a place, or {@link NO_MATERIAL}. It is told whether the place is inside each
 * part: the inputs, then the box if there is one.
 */
export type MaterialRule = (inside: boolean[]) => number;

/** The material of a place in the shape that the inputs make together. */
function materialInShape(inside: boolean[], combine: Combination): number {
  const last = inside.lastIndexOf(true);
  switch (combine) {
    case 'materials':
      // Where inputs overlap, the later one wins.
      return last >= 0 ? FIRST_MATERIAL + last : NO_MATERIAL;
    case 'union':
      return inside.includes(true) ? FIRST_MATERIAL : NO_MATERIAL;
    case 'intersection':
      return inside.includes(false) ? NO_MATERIAL : FIRST_MATERIAL;
    case 'difference':
      // Inside the first input, and no other.
      return last === 0 ? FIRST_MATERIAL : NO_MATERIAL;
  }
}

/** The material of the space round the shape, when that is meshed: the next after the shape's own. */
export function outsideMaterialOf(inputCount: number, options: EnvelopeOptions): number {
  const { combine = ENVELOPE_DEFAULTS.combine, outside } = options;
  if (outside === 'only') return FIRST_MATERIAL;
  const shapeMaterials = combine === 'materials' ? inputCount : 1;
  return FIRST_MATERIAL + shapeMaterials;
}

/** The rule that the options `combine` and `outside` ask for. */
export function materialRule(inputCount: number, options: EnvelopeOptions): MaterialRule {
  const { combine = ENVELOPE_DEFAULTS.combine, outside } = options;
  requireChoice('combine', combine, COMBINATIONS);
  if (outside) requireChoice('outside', outside, ['add', 'only']);
  if (options.regions && (combine !== 'materials' || outside === 'only')) {
    throw new TetkitError(
      'bad-option',
      'regions makes a material of every enclosed space, so it cannot go with combine, or with outside "only"',
    );
  }
  const outsideMaterial = outsideMaterialOf(inputCount, options);
  return (inside) => {
    const hasBox = inside.length > inputCount;
    if (hasBox && !inside[inputCount]) return NO_MATERIAL;
    const own = materialInShape(inside.slice(0, inputCount), combine);
    if (own === NO_MATERIAL) return outside ? outsideMaterial : NO_MATERIAL;
    return outside === 'only' ? NO_MATERIAL : own;
  };
}

/** Whether a place is inside each part, from the whole winding numbers of the parts round it. */
export function insideByWindings(windings: Int32Array): boolean[] {
  return Array.from(windings, (winding) => winding > 0);
}

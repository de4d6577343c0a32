import { TetkitError, type PiecePlan } from '@tetkit/core';
import { planCleaving } from '@tetkit/cleaving';
import { planStuffing } from '@tetkit/stuffing';
import { carryOver, dividesSurface } from './carry-over.js';
import { prepareImage } from './methods/images.js';
import { runPlan, makePlan } from './methods/stuff.js';
import { asksForPatches } from './naming/tag-mesh.js';
import type { MesherInputLike, MesherOptions, Method } from './options.js';
import { isImage, standardInput } from './prepare.js';
import { chooseMethod } from './tetrahedralize.js';

/**
 * Plans {@link tetrahedralize} in pieces, for a mesh that is larger than memory or is made by many processes. Only
 * uniform `stuff` and `cleave` can do that, so surfaces are stuffed too. Limits are those of each piece.
 *
 * @example
 * ```ts
 * import { sphere } from '@tetkit/fields';
 * import { planPieces } from '@tetkit/mesher';
 *
 * const [rank, ranks] = [0, 4];
 * const piece = planPieces(sphere(1), { size: 0.2 }).piece(rank, ranks);
 * console.log(piece.pointData?.[0].name); // globalId
 * ```
 */
export function planPieces(
  given: MesherInputLike,
  options: Omit<MesherOptions, 'graded' | 'bothSides' | 'seeds' | 'order' | 'minDihedral'> = {},
): PiecePlan & {
  /** The method that is used. */
  method: Method;
} {
  const input = standardInput(given);
  const method = options.method ?? (isImage(input) ? 'cleave' : 'stuff');
  const { order, minDihedral }: MesherOptions<1 | 2> = options;
  chooseMethod(input, { ...options, method });
  if (method !== 'stuff' && method !== 'cleave') {
    throw new TetkitError(
      'bad-option',
      `the method ${method} cannot work in pieces; stuff and cleave can`,
    );
  }
  if (order === 2 || minDihedral !== undefined || asksForPatches(options)) {
    throw new TetkitError(
      'bad-option',
      'a mesh in pieces cannot be improved, given patches or of second order; join the pieces first',
    );
  }
  if (method === 'cleave') {
    const { indicators, sizes } = prepareImage(input, options);
    return { ...planCleaving(indicators, { ...options, ...sizes }), method };
  }
  if (options.maxVolume !== undefined) {
    throw new TetkitError(
      'bad-option',
      'stuffing in pieces cannot keep to maxVolume, since that needs the whole; give a size instead',
    );
  }
  const shape = makePlan(input, options);
  const { oriented } = shape;
  const boundary = oriented && dividesSurface(oriented);
  const plan = runPlan(shape, options, (field, chosen) =>
    planStuffing(field, { ...chosen, boundary }),
  );
  return {
    ...plan,
    method,
    piece(index, count) {
      const piece = plan.piece(index, count);
      return { ...piece, ...(oriented && carryOver(oriented, piece, options)) };
    },
  };
}

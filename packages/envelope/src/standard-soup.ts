import {
  standardMesh,
  type Box,
  type Surface,
  type SurfaceLike,
  type WithLengths,
} from '@tetkit/core';
import { boxOfSurfaces, requireWellFormed, resolveLengths } from '@tetkit/core/internal';

/** A user's surfaces in standard arrays, and their options in model units. A size is a share of the bounds, if there are any, and `epsilon` is one of the surfaces. */
export function standardSoup<Options extends { bounds?: Box }>(
  input: SurfaceLike | SurfaceLike[],
  options: WithLengths<Options> & { bounds?: Box },
): [Surface[], Options] {
  const inputs = [input].flat().map(standardMesh);
  const boxOf = (option: string): Box =>
    option !== 'epsilon' && options.bounds
      ? options.bounds
      : boxOfSurfaces(inputs.map(requireWellFormed));
  return [inputs, resolveLengths<Options>(options, boxOf)];
}

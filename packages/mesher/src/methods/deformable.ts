import {
  boundingBox,
  boxDiagonal,
  orient,
  TetkitError,
  type TetMesh,
  type WarningOptions,
} from '@tetkit/core';
import { resolveLength } from '@tetkit/core/internal';
import { meshMeccano } from '@tetkit/meccano';
import { meshLevelSet } from '@tetkit/red-green';
import { referenceOf } from '../audit/reference.js';
import { carryOver } from '../carry-over.js';
import { improved } from '../improved.js';
import { MESHER_DEFAULTS, type MesherOptions } from '../options.js';
import { toShape } from '../prepare.js';
import type { Made, MeshingMethod } from './method.js';

/** The default size of `meccano` is the diagonal over this. It can be coarse, since the method refines to `epsilon`. */
const MECCANO_DIVISIONS = 10;
/** With `minDihedral`, improving gets this share of the tolerance and `meccano` the rest, so that together they keep it. */
const IMPROVING_SHARE = 0.3;
/** The point field that says where each node is in the cuboids. */
const MAP_FIELD = 'meccano';

export const redGreen: MeshingMethod = {
  takes: ['compression', 'levels'],
  run(input, options) {
    const shape = toShape(input, options);
    const { field, bounds, oriented } = shape;
    const { size, guarantee, ...mesh } = meshLevelSet(field, {
      ...options,
      size: resolveLength(options.size ?? MESHER_DEFAULTS.size, bounds),
    });
    return {
      mesh: { ...mesh, ...(oriented && carryOver(oriented, mesh, options)) },
      size,
      guarantee,
      field,
      reference: referenceOf(shape, options.bounds),
    };
  },
};

/** Improving joins nodes anew, and a new tet need not be positive in the cuboids. */
function warnOfFoldedMap({ tets, pointData }: TetMesh, options: WarningOptions): void {
  const places = Float64Array.from(pointData?.find(({ name }) => name === MAP_FIELD)?.values ?? []);
  const folded: number[] = [];
  for (let h = 0; h < tets.length; h += 4) {
    if (!(orient(places, tets[h], tets[h + 1], tets[h + 2], tets[h + 3]) > 0)) folded.push(h / 4);
  }
  if (folded.length === 0) return;
  options.onWarning?.({
    code: 'map-folded',
    message: `improving left ${folded.length} of the tets flat or inverted in the cuboids, such as tet ${folded[0]}, so the field "${MAP_FIELD}" is not one-to-one there; leave out --min-dihedral to keep the map`,
  });
}

/** Improves a meccano mesh, moving its boundary by at most `epsilon`. */
function improvedWithin(
  made: Made,
  minDihedral: number,
  epsilon: number,
  options: MesherOptions<1 | 2>,
): Made {
  const { onWarning } = options;
  // A field would widen the tolerance by the mesh's present error.
  const { mesh } = improved({ ...made, field: undefined }, minDihedral, {
    ...options,
    epsilon,
    // A missed target is told of once, with the other methods'.
    onWarning: (warning) => warning.code !== 'target-missed' && onWarning?.(warning),
  });
  warnOfFoldedMap(mesh, options);
  return { ...made, mesh, isImproved: true };
}

export const meccano: MeshingMethod = {
  takes: ['cuboids'],
  run(input, options) {
    const { field, oriented } = toShape(input, options);
    if (!oriented) {
      throw new TetkitError(
        'bad-option',
        'the method meccano takes a surface; write the shape to a surface format first',
      );
    }
    const box = boundingBox(oriented.surface.points);
    const size =
      options.size === undefined
        ? boxDiagonal(box) / MECCANO_DIVISIONS
        : resolveLength(options.size, box);
    const epsilon = resolveLength(options.epsilon ?? MESHER_DEFAULTS.epsilon, box);
    const { minDihedral } = options;
    const forImproving = minDihedral === undefined ? 0 : IMPROVING_SHARE * epsilon;
    const { points, tets, parameters } = meshMeccano(oriented.surface, {
      ...options,
      size,
      epsilon: epsilon - forImproving,
    });
    const reference = referenceOf({ field, oriented });
    const made: Made = {
      mesh: {
        points,
        tets,
        pointData: [{ name: MAP_FIELD, components: 3, values: parameters }],
        ...carryOver(oriented, { points, tets }, options),
      },
      size,
      guarantee: {},
      field,
      reference: reference.kind === 'surface' ? { ...reference, epsilon } : reference,
    };
    return minDihedral === undefined
      ? made
      : improvedWithin(made, minDihedral, forImproving, options);
  },
};

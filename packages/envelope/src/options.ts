import type { Box, Curves, TaskOptions, TetMesh } from '@tetkit/core';
import type { FieldLike } from '@tetkit/fields';
import type { NamingOptions } from './naming/rules.js';

/** The ways in which several surfaces make one mesh. */
export const COMBINATIONS = ['materials', 'union', 'intersection', 'difference'] as const;

/** Options of {@link meshSoup}. Lengths are in model units. */
export interface EnvelopeOptions extends TaskOptions, NamingOptions {
  /** The target edge length. Edges are shorter where the shape needs it. Default: 5% of the diagonal. */
  size?: number;
  /** The target edge length at each point, up to `size`: a field, a function, or a mesh whose first point field it is. */
  sizing?: FieldLike | TetMesh;
  /** The edge length on a patch or a curve, or within a material, by its name or number. It only makes tets smaller than `size`. */
  sizeOf?: Record<string, number>;
  /** How much longer edges may get for each unit of distance from a place that `sizing` or `sizeOf` makes fine. Less costs more tets, and more gives worse angles. Default: 0.5. */
  grading?: number;
  /** The largest volume that any tet may have. Default: none. */
  maxVolume?: number;
  /** How far the mesh's boundary and the input may be from each other. A tenth as much gives up to ten times the tets on curved parts. Default: 0.1% of the diagonal. */
  epsilon?: number;
  /** The share of its volume that any solid may lose or gain. The tolerance falls below `epsilon` on solids that need it; from 1 on, it never does. Default: 0.02. */
  maxVolumeError?: number;
  /** Edges that bend by more degrees than this stay sharp; 180 keeps none. Default: 40. */
  creaseAngle?: number;
  /** The least dihedral angle to work for, in degrees. Default: about 20, if it comes cheaply. */
  minDihedral?: number;
  /** For several surfaces. `materials` numbers them from 1, and a later one wins where they overlap; `difference` takes the others from the first. Default: `'materials'`. */
  combine?: (typeof COMBINATIONS)[number];
  /** `add` fills the space round the shape too, as the last material; `only` fills just that. Default: neither. */
  outside?: 'add' | 'only';
  /** The box of that space, or else one at which to cut the shape off. Default for the outside: the shape's box, grown by half its diagonal. */
  bounds?: Box;
  /** Make a material of every space that the surfaces enclose, named after the patch that bounds most of it. Default: false. */
  regions?: boolean;
  /** Keep the open sheets within the solids, such as fractures and baffles, as inner faces with their patch. Default: false. */
  keepSheets?: boolean;
  /** Polylines that the mesh's edges must follow, within `epsilon`. They become its `curves`. Default: none. */
  curves?: Curves;
  /** x, y, z of points that must be vertices. They become the point set `vertices`. Default: none. */
  vertices?: ArrayLike<number>;
  /** Whether a mesh of over 500,000 tets may be made at twice the size and then have every edge halved. That is several times faster, and the boundary is still within `epsilon`, but only a quarter of its vertices are on the input. Default: true. */
  subdivide?: boolean;
  /** Seconds after which to return the best valid mesh so far, with the warning `time-limit`. The first valid mesh is always finished. Default: none. */
  timeLimit?: number;
  /** A size that needs more tets than this is refused. Default: 20 million. */
  maxTets?: number;
}

/** The defaults of {@link EnvelopeOptions}; `size` and `epsilon` are shares of the diagonal. */
export const ENVELOPE_DEFAULTS = {
  size: 0.05,
  epsilon: 0.001,
  grading: 0.5,
  maxVolumeError: 0.02,
  creaseAngle: 40,
  combine: 'materials',
  maxTets: 20_000_000,
} as const;

import type { CleaveOptions } from '@tetkit/cleaving';
import type {
  Length,
  PeriodicAxes,
  PeriodicSides,
  Surface,
  SurfaceLike,
  TetMesh,
  VoxelImage,
} from '@tetkit/core';
import type { EnvelopeOptions, NamingOptions } from '@tetkit/envelope';
import type { FieldLike, Indicators, MaterialOptions } from '@tetkit/fields';
import type { MeccanoOptions } from '@tetkit/meccano';
import type { RedGreenOptions } from '@tetkit/red-green';
import type { StuffedMesh, StuffOptions } from '@tetkit/stuffing';

/** The meshing methods. */
export const METHODS = [
  'envelope',
  'stuff',
  'lattice-refine',
  'cleave',
  'particles',
  'red-green',
  'meccano',
] as const;

/** The name of a meshing method. */
export type Method = (typeof METHODS)[number];

/** What can be meshed: a triangle soup or several, a field, a function that is negative inside, a label map, or indicator functions. */
export type MesherInput = Surface | Surface[] | FieldLike | VoxelImage | Indicators;

/** A {@link MesherInput} whose surfaces may be in any kind of arrays, such as those of a three.js geometry. */
export type MesherInputLike = MesherInput | SurfaceLike | SurfaceLike[];

/** Options of {@link tetrahedralize}, with those of the method. */
export interface MesherOptions<Order extends 1 | 2 = 1>
  extends
    Omit<StuffOptions, 'size' | 'markSurface'>,
    NamingOptions,
    Pick<
      EnvelopeOptions,
      | 'maxVolumeError'
      | 'creaseAngle'
      | 'combine'
      | 'outside'
      | 'timeLimit'
      | 'regions'
      | 'keepSheets'
      | 'subdivide'
      | 'curves'
    >,
    Pick<MaterialOptions, 'background' | 'keepVolumes'>,
    Pick<CleaveOptions, 'mend' | 'sharp'>,
    Pick<RedGreenOptions, 'compression' | 'levels'>,
    Pick<MeccanoOptions, 'cuboids'> {
  /** The method. Default: `envelope` for surfaces, `cleave` for images and `stuff` for fields, unless an option is given that only another has. */
  method?: Method;
  /** The target edge length; for lattice methods, the width of the finest cube. Half the size gives eight times the tets. Default: `'5%'`, or a few voxels of an image. */
  size?: Length;
  /** How far the boundary may be from the input, for `envelope` and `meccano`; for the others, how far improving may move it. Default: `'0.1%'`. */
  epsilon?: Length;
  /** Improve the mesh until no dihedral angle is under this many degrees. If that fails, the best mesh is returned with the warning `target-missed`. Default: the method's own angles. */
  minDihedral?: number;
  /** The size at each point, which must be positive throughout the bounds; `size` is then a ceiling. It may be a mesh whose first point field it is. Not for `stuff`. */
  sizing?: FieldLike | TetMesh;
  /** The edge length on a patch, or within a material or label, by its name or number. It only makes tets smaller than `size`. */
  sizeOf?: Record<string, Length>;
  /** How much longer edges may get for each unit of distance from a place that `sizing` or `sizeOf` makes fine. Less costs more tets. Default: 0.5. */
  grading?: number;
  /** The largest volume that any tet may have, in model units. Default: none. */
  maxVolume?: number;
  /** For `envelope` and `lattice-refine`: x, y, z of points that must be vertices. For the latter, so must those of a surface that has no triangles. */
  vertices?: ArrayLike<number>;
  /** Keep every triangle of closed surfaces exactly, and add points only inside. Sizes then grade from the triangles, and `size` has no default. Default: false. */
  keepSurface?: boolean;
  /** The same for the triangles of these patches only, by name or number. The rest is remeshed within `epsilon`. Default: none. */
  keepPatches?: string[];
  /** Take an image as a label map even if it looks grey, which is otherwise a `bad-field` error. Default: false. */
  labels?: boolean;
  /** The axes along which opposite sides of the `bounds`, or of the bounding box, must match node for node. For `envelope`, `cleave` and `particles`. Default: none. */
  periodic?: PeriodicAxes;
  /** 2 gives ten-node tets, curved to the surface, as a `HybridMesh`. Default: 1. */
  order?: Order;
}

/** How a result was made. */
export interface Provenance {
  /** The method that was used. */
  method: Method;
  /** The size that was used, in model units; infinite if there was none. */
  size: number;
  /** The angles that the method guarantees, if any. */
  guarantee: Partial<StuffedMesh['guarantee']>;
  /** With the option `periodic`: the pairs of points and faces of the tet mesh, along each axis. */
  periodic?: PeriodicSides[];
}

/** The defaults of {@link MesherOptions}. */
export const MESHER_DEFAULTS = { size: '5%', epsilon: '0.1%', order: 1 } as const;

/** Options of {@link triangulate}. */
export type SurfaceMesherOptions = Omit<
  MesherOptions,
  'graded' | 'bothSides' | 'order' | 'minDihedral'
>;

import type { WarpOptions } from '@tetkit/lattice';

/** The smallest and the largest angle, in degrees. */
export type AngleRange = readonly [min: number, max: number];

/** Angles that hold for every element of a mesh, whatever the field. */
export interface AngleBounds {
  /** Between two faces of a tet; null if nothing is guaranteed. */
  dihedral: AngleRange | null;
  /** At the corners of all triangles. */
  plane: AngleRange;
  /** At the corners of the triangles that lie on the surface. */
  exposedPlane: AngleRange;
}

/** Warping parameters with the angles that they guarantee. */
export interface Preset extends WarpOptions {
  /** Its row in Tables 3.1 and 3.2 of Labelle's thesis. */
  row: number;
  /** Whether the warping is ordered. */
  ordered: boolean;
  /** Whether tets cannot overlap even where the lattice is too coarse for the surface. */
  safe: boolean;
  /** Whether the bounds also cover tets with four warped vertices, as meshing both sides needs. */
  doubleSided: boolean;
  /** The guarantee on a uniform lattice. */
  bounds: AngleBounds;
}

/** A row of the tables. `angles` has the least and greatest dihedral, plane and exposed plane angle; NaN for no bound. */
function preset(
  row: number,
  alphaLong: number,
  alphaShort: number,
  traits: string,
  angles: number[],
): Preset {
  const [dihedral, plane, exposedPlane] = [0, 2, 4].map((k): AngleRange => [
    angles[k],
    angles[k + 1],
  ]);
  return {
    row,
    alphaLong,
    alphaShort,
    ordered: traits.includes('ordered'),
    safe: !traits.includes('unsafe'),
    doubleSided: traits.includes('double'),
    bounds: { dihedral: Number.isNaN(dihedral[0]) ? null : dihedral, plane, exposedPlane },
  };
}

/** The thirteen parameter rows of Labelle's thesis, named for the angle that each makes best. */
// prettier-ignore
export const PRESETS = {
  'max-dihedral-unsafe': preset(1, 0.26649, 0.36918, 'unsafe', [8.9716, 158.7403, 11.9072, 150.9944, 12.0162, 147.6786]),
  'min-dihedral-unsafe': preset(2, 0.28511, 0.39882, 'unsafe', [10.7843, 164.7373, 9.0454, 154.9845, 9.0454, 154.9845]),
  'max-dihedral': preset(3, 0.24999, 0.40173, '', [9.0551, 160.5331, 8.7614, 155.7053, 8.7614, 155.7053]),
  'min-dihedral': preset(4, 0.24999, 0.41189, '', [9.3171, 161.6432, 7.781, 158.2252, 7.781, 158.2252]),
  'min-dihedral-ordered': preset(5, 0.24999, 0.42978, 'ordered', [9.7766, 163.5685, 10.5695, 149.7137, 15.1645, 138.1929]),
  'double-max-dihedral': preset(6, 0.21509, 0.359, 'double', [6.4917, 164.1013, 8.8535, 157.8278, 13.0689, 145.1886]),
  'double-min-dihedral': preset(7, 0.22383, 0.397, 'double', [7.6872, 168.0481, 9.2237, 155.0594, 9.2237, 154.534]),
  'double-min-dihedral-ordered': preset(8, 0.22385, 0.40501, 'double ordered', [7.8653, 168.0572, 9.54, 154.6644, 14.4726, 135.7164]),
  'max-exposed': preset(9, 0.23926, 0.27376, '', [5.344, 163.8969, 6.2646, 158.296, 11.8387, 124.9195]),
  'max-exposed-ordered': preset(10, 0.23463, 0.29505, 'ordered', [5.8017, 162.1673, 7.2694, 158.0368, 12.1108, 124.0867]),
  'min-exposed-unsafe': preset(11, 0.36378, 0.33951, 'unsafe', [NaN, NaN, 10.4741, 149.6794, 15.1285, 149.5205]),
  'min-exposed': preset(12, 0.24999, 0.35464, '', [7.839, 160.5447, 10.4213, 153.7863, 13.5241, 144.1259]),
  'min-exposed-ordered': preset(13, 0.23573, 0.5, 'ordered', [7.4904, 169.1465, 9.2685, 145.4921, 16.4299, 144.9032]),
};

/** The name of a preset. */
export type PresetName = keyof typeof PRESETS;

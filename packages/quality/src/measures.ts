/** What a measure is and how to read it. */
export interface MeasureInfo {
  /** Its definition. */
  description: string;
  /** The number of values that one tet has. */
  perTet: number;
  /** Whether low or high values are the bad ones, or both. */
  bad: 'low' | 'high' | 'both';
  /** The span of its histogram; values beyond it go to the end bins. Volume spans the data. */
  span?: readonly [number, number];
}

/** The measures of a tet. Shape measures do not depend on position or scale. */
export const MEASURES = {
  dihedral: {
    description: 'angle between two faces, in degrees',
    perTet: 6,
    bad: 'both',
    span: [0, 180],
  },
  plane: {
    description: 'angle at a corner of a face, in degrees',
    perTet: 12,
    bad: 'both',
    span: [0, 180],
  },
  solid: {
    description: 'solid angle at a vertex, in steradians',
    perTet: 4,
    bad: 'low',
    span: [0, 3.6],
  },
  radiusRatio: {
    description: '3 × inradius / circumradius; 1 is best, negative is inverted',
    perTet: 1,
    bad: 'low',
    span: [0, 1],
  },
  radiusEdge: {
    description: 'circumradius / shortest edge; 0.612 is best',
    perTet: 1,
    bad: 'high',
    span: [0.5, 5],
  },
  aspectRatio: {
    description: 'longest edge / shortest altitude; 1.225 is best',
    perTet: 1,
    bad: 'high',
    span: [1, 10],
  },
  meanRatio: {
    description:
      '3 det(S)^(2/3) / |S|², S mapping the regular tet to it; 1 is best, negative is inverted',
    perTet: 1,
    bad: 'low',
    span: [0, 1],
  },
  condition: { description: '|S| |S⁻¹| / 3; 1 is best', perTet: 1, bad: 'high', span: [1, 10] },
  amips: {
    description: '|S|² / det(S)^(2/3); 3 is best, infinite if not positive',
    perTet: 1,
    bad: 'high',
    span: [3, 21],
  },
  volume: { description: 'signed volume', perTet: 1, bad: 'low' },
} as const satisfies Record<string, MeasureInfo>;

/** The name of a measure. */
export type Measure = keyof typeof MEASURES;

import { sin } from '../numbers/portable-math.js';

/** The sine of an angle in degrees. It is the rating of a tet whose worst dihedral angle that is. */
export function sineOfDegrees(degrees: number): number {
  return sin((degrees * Math.PI) / 180);
}

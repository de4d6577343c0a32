import { TetkitError } from './errors.js';

/** The dihedral angle of a regular tet, rounded down. No mesh has a better worst angle. */
const BEST_DIHEDRAL = 70;

/** Throws `bad-option` unless a target for the least dihedral angle is absent or could be reached. */
export function requireMinDihedral(degrees: number | undefined): void {
  if (degrees === undefined || (degrees > 0 && degrees <= BEST_DIHEDRAL)) return;
  throw new TetkitError(
    'bad-option',
    `minDihedral must be above 0 and at most ${BEST_DIHEDRAL} degrees, that of a regular tet, not ${degrees}`,
  );
}

/** Returns the angle, or throws `bad-option` unless an edge can bend by it. */
export function requireCreaseAngle(degrees: number): number {
  if (degrees > 0 && degrees <= 180) return degrees;
  throw new TetkitError(
    'bad-option',
    `creaseAngle must be above 0 and at most 180, not ${degrees}`,
  );
}

/** Returns a number of rounds, or throws `bad-option` unless it is a whole number from 0. */
export function requireRounds(rounds: number): number {
  if (Number.isInteger(rounds) && rounds >= 0) return rounds;
  throw new TetkitError('bad-option', `rounds must be a whole number from 0, not ${rounds}`);
}

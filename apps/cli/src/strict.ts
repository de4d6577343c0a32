import { AUDIT_CODES } from '@tetkit/mesher';
import type { Run } from './run.js';

/**
 * The warnings that `--strict` does not allow: the audit's, and the others that say that the mesh is not what the input
 * and the flags asked for. Forecasts, and notes on what was read or on what a format can hold, are allowed.
 */
export const STRICT_CODES: readonly string[] = [
  ...AUDIT_CODES,
  'tolerance-missed',
  'outside-envelope',
  'boundary-crosses',
  'size-missed',
  'map-folded',
  'not-curved',
  'solids-dropped',
  'triangles-dropped',
  'curve-dropped',
  'vertices-dropped',
  'patch-empty',
  'patch-area',
  'layer-coverage',
  'layer-height',
];

/** Words on the warnings so far, if `--strict` makes them a miss. */
export function missedStrict(run: Run, isStrict = false): string | undefined {
  const failed = isStrict ? STRICT_CODES.filter((code) => run.hasWarned(code)) : [];
  return failed.length > 0 ? `--strict allows no ${failed.join(' or ')}` : undefined;
}

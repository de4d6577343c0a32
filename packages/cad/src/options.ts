import { TetkitError, type TaskOptions } from '@tetkit/core';
import { requirePositive } from '@tetkit/core/internal';
import type { Tolerance } from './kernel/protocol.js';

/** Options of {@link readCad}. */
export interface CadOptions extends TaskOptions {
  /**
   * The tolerance that the surfaces will be meshed to, in millimetres or, like `'0.1%'`, as a share of the
   * diagonal. The triangles follow the faces to a tenth of it. Half of it gives up to twice the triangles. Default: `'0.1%'`.
   */
  epsilon?: number | `${number}%`;
  /**
   * The most memory that Open CASCADE may take, in bytes, which stops a small file from taking all there is.
   * Default: 200 times the file's size, and at least 1 GiB. It can never use more than 2 GiB.
   */
  maxExpandedBytes?: number;
  /** Seconds after which reading is given up, since a damaged file can keep Open CASCADE busy for ever. Default: 60 for each megabyte, and at least 120. */
  timeLimit?: number;
}

/** The defaults of {@link CadOptions} that do not depend on the file. */
export const CAD_DEFAULTS = { epsilon: '0.1%' } as const;

/** The triangles take this share of epsilon. The mesher's own error comes on top, so it must be small. */
const SHARE_OF_EPSILON = 0.1;
/** By default a file may expand this many times, as in the other readers. */
const MAX_EXPANSION = 200;
/** Any file may take this much, since a few curved faces can make a million triangles. */
const ALWAYS_ALLOWED_BYTES = 2 ** 30;
/** Sound files take under 5 s for each megabyte. */
const SECONDS_PER_BYTE = 60e-6;
/** Time enough for a small file at a fine tolerance on a busy machine. */
const ALWAYS_ALLOWED_SECONDS = 120;

/** The options, checked, and with their defaults. */
export interface Settings {
  tolerance: Tolerance;
  maxBytes: number;
  timeLimit: number;
}

function toleranceOf(epsilon: number | string): Tolerance {
  const isShare = typeof epsilon === 'string' && epsilon.endsWith('%');
  const value = isShare ? Number(epsilon.slice(0, -1)) / 100 : Number(epsilon);
  if (value > 0 && Number.isFinite(value)) return { value: SHARE_OF_EPSILON * value, isShare };
  throw new TetkitError('bad-option', `epsilon must be above 0, like 0.5 or 2%, not "${epsilon}"`);
}

export function settingsOf(options: CadOptions, fileBytes: number): Settings {
  const {
    epsilon = CAD_DEFAULTS.epsilon,
    maxExpandedBytes = Math.max(ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * fileBytes),
    timeLimit = Math.max(ALWAYS_ALLOWED_SECONDS, SECONDS_PER_BYTE * fileBytes),
  } = options;
  const positive = (name: string, limit: number): number =>
    limit === Infinity ? limit : requirePositive(name, limit);
  return {
    tolerance: toleranceOf(epsilon),
    maxBytes: positive('maxExpandedBytes', maxExpandedBytes),
    timeLimit: positive('timeLimit', timeLimit),
  };
}

/** Why an operation failed. Codes are stable; messages are for people. */
export type ErrorCode =
  | 'aborted'
  | 'bad-field'
  | 'bad-file'
  | 'bad-formula'
  | 'bad-mesh'
  | 'bad-option'
  | 'file-system'
  | 'limit-exceeded'
  | 'no-volume'
  | 'not-converged'
  | 'unsupported'
  | 'worker-failed';

/**
 * The one error that tetkit throws. Its message names the cause, the place and the way out.
 *
 * @example
 * ```ts
 * import { TetkitError } from '@tetkit/core';
 * import { delaunay } from '@tetkit/delaunay';
 *
 * function whyNot(points: number[]): string | undefined {
 *   try {
 *     delaunay(points);
 *   } catch (error) {
 *     if (error instanceof TetkitError) return error.code;
 *     throw error;
 *   }
 * }
 * console.log(whyNot([0, 0, 0, 1, 0, 0])); // no-volume
 * ```
 */
export class TetkitError extends Error {
  /** Tells it from other errors where `instanceof` cannot, as across threads. */
  override readonly name = 'TetkitError';
  /** The stable reason, for programs. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Returns `value`, or throws `bad-option` unless it is a finite number above zero. */
export function requirePositive(name: string, value: number): number {
  if (value > 0 && Number.isFinite(value)) return value;
  throw new TetkitError('bad-option', `${name} must be a finite number above 0, not ${value}`);
}

/** Returns `value`, or throws `bad-option` unless it is among `choices`. */
export function requireChoice<T>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  const message = `${name} must be one of ${choices.join(', ')}, not ${String(value)}`;
  throw new TetkitError('bad-option', message);
}

/** The message of anything thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

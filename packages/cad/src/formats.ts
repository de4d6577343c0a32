import { TetkitError } from '@tetkit/core';

/** The extensions of STEP and IGES files. */
export const CAD_FORMATS = ['step', 'stp', 'iges', 'igs'] as const;

export type CadFormat = 'step' | 'iges';

function extensionOf(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1).toLowerCase();
}

/**
 * Whether a file's name, or an extension alone, is that of STEP or IGES.
 *
 * @example
 * ```ts
 * import { isCadFile } from '@tetkit/cad';
 *
 * console.log(isCadFile('gearbox.STEP'), isCadFile('gearbox.stl')); // true false
 * ```
 */
export function isCadFile(name: string): boolean {
  return CAD_FORMATS.some((format) => format === extensionOf(name));
}

export function cadFormatOf(name: string): CadFormat {
  if (isCadFile(name)) return extensionOf(name).startsWith('s') ? 'step' : 'iges';
  throw new TetkitError(
    'unsupported',
    `cannot read "${name}" as CAD: the extension must be one of ${CAD_FORMATS.join(', ')}`,
  );
}

import { TetkitError } from '@tetkit/core';
import type { NamingOptions } from '../naming/rules.js';
import type { EnvelopeOptions } from '../options.js';

/** The options of `meshSoup` that would have to change the surface, or add to it. */
const FOREIGN = ['keepSheets', 'curves', 'vertices', 'maxVolumeError'] as const;

/** Options of {@link fillSurface}. Lengths are in model units, and `epsilon` and `creaseAngle` apply only to what is not kept. */
export interface FillOptions extends Omit<
  EnvelopeOptions,
  (typeof FOREIGN)[number] | keyof NamingOptions | 'size'
> {
  /** The largest target edge length. Default: none if every triangle is kept, and otherwise 5% of the diagonal. */
  size?: number;
  /** The patches whose triangles are kept, by name or number. The others are remeshed within `epsilon`. Default: all are kept. */
  keepPatches?: string[];
}

/** Throws `bad-option` for an option that would be ignored. */
export function refuseForeignOptions(options: EnvelopeOptions): void {
  const foreign = FOREIGN.find((key) => options[key]);
  if (!foreign) return;
  throw new TetkitError(
    'bad-option',
    `the option ${foreign} cannot go with a surface whose triangles are kept; leave one of them out`,
  );
}

/**
 * Any triangle soup to a tet mesh, within a tolerance and with sharp features kept.
 * @module
 */
export { meshSoup, type SoupMesh } from './mesh-soup.js';
export { nameSurface, type NamedSurface, type NameSurfaceOptions } from './naming/name-surface.js';
export type { NamingOptions, PatchRule } from './naming/rules.js';
export { COMBINATIONS, ENVELOPE_DEFAULTS, type EnvelopeOptions } from './options.js';
export { fillSurface, type FilledSurface } from './constrained/fill-surface.js';
export type { FillOptions } from './constrained/options.js';

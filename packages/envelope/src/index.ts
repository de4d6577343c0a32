/**
 * Any triangle soup to a tet mesh, within a tolerance and with sharp features kept.
 * @module
 */
export { meshSoup, type SoupMesh } from './mesh-soup.js';
export { COMBINATIONS, ENVELOPE_DEFAULTS, type EnvelopeOptions } from './options.js';

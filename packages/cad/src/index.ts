/**
 * STEP and IGES to named surfaces, by Open CASCADE. This package is under the MIT licence. It loads
 * `occt-import-js`, a build of Open CASCADE under the LGPL 2.1, which no other library package needs.
 * @module
 */
export { CAD_FORMATS, isCadFile } from './formats.js';
export { joinSolids } from './join-solids.js';
export { CAD_DEFAULTS, type CadOptions } from './options.js';
export { readCad } from './read-cad.js';

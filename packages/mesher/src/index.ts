/**
 * One call from a surface or a field to a tet mesh.
 * @module
 */
export { parseLength, type Length } from './length.js';
export {
  MESHER_DEFAULTS,
  METHODS,
  tetrahedralize,
  tetrahedralizeAsync,
  type MesherInput,
  type MesherOptions,
  type MesherResult,
  type Method,
} from './tetrahedralize.js';

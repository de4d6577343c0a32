/**
 * One call from a surface or a field to a tet mesh.
 * @module
 */
export { parseLength, type Length } from '@tetkit/core';
export { COMBINATIONS, type NamingOptions, type PatchRule } from '@tetkit/envelope';
export { COMPRESSIONS } from '@tetkit/red-green';
export {
  AUDIT_CODES,
  type Audit,
  type AuditCode,
  type Audited,
  type MaterialAudit,
} from './audit/figures.js';
export { embed, type Embedding } from './embed.js';
export { inspectImage, inspectMesh } from './naming/inspect.js';
export type * from './naming/inventory.js';
export type { MaterialCondition } from './naming/name-materials.js';
export { tagMesh, type TagOptions } from './naming/tag-mesh.js';
export {
  MESHER_DEFAULTS,
  METHODS,
  type MesherInput,
  type MesherInputLike,
  type MesherOptions,
  type Method,
  type Provenance,
  type SurfaceMesherOptions,
} from './options.js';
export {
  tetrahedralizeWithLayers,
  type LayeredMesherOptions,
  type LayeredResult,
} from './with-layers.js';
export { planPieces } from './plan-pieces.js';
export { toSecondOrder, type SecondOrderOptions } from './second-order/to-second-order.js';
export {
  methodsTaking,
  tetrahedralize,
  triangulate,
  type MeshOfOrder,
  type MesherResult,
} from './tetrahedralize.js';
export {
  tetrahedralizeAsync,
  tetrahedralizeWithLayersAsync,
  triangulateAsync,
  type AsyncOptions,
} from './mesh-async.js';

/** The codes of the warnings that the audit gives. */
export const AUDIT_CODES = [
  'surface-dropped',
  'volume-error',
  'poor-angles',
  'non-manifold',
] as const;

/** The code of a warning of the audit. */
export type AuditCode = (typeof AUDIT_CODES)[number];

/** A material's volume in the mesh, against that in the input. */
export interface MaterialAudit {
  /** The material's number; 1 for a mesh without materials. */
  material: number;
  /** Its name, if it has one. */
  name?: string;
  /** Its volume in the mesh. */
  volume: number;
  /** Its volume in the input. */
  inputVolume: number;
}

/** How a mesh compares with its input. Lengths are in model units, and distances are the largest among samples. */
export interface Audit {
  /** The codes of the warnings that it gave. */
  failed: AuditCode[];
  /** Each material of the mesh or the input, in rising order. */
  materials: MaterialAudit[];
  /** The largest distance from the mesh's boundary and interfaces to the input. */
  meshToInput: number;
  /** The largest distance from the input to the mesh's boundary and interfaces. What was cut away is left out. */
  inputToMesh: number;
  /** For surfaces: the share of their area that is not in the mesh, and was not cut away. */
  droppedShare?: number;
  /** For surfaces: the share of their area that `combine`, `bounds` or `seeds` cut away. */
  cutShare?: number;
  /** For surfaces: the named patches that were cut away whole. */
  cutPatches?: string[];
  /** The number of edges of the boundary that have more than two faces. */
  nonManifoldEdges: number;
}

/** A result that has been compared with its input. */
export interface Audited {
  /** What the comparison found. */
  audit: Audit;
}

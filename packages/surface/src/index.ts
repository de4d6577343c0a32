/**
 * Triangle soups: welding, orientation, and distance, intersection, envelope and winding number queries.
 * @module
 */
export { BoxSearch } from './box-search.js';
export { buildBvh, type Bvh } from './bvh.js';
export { safeTolerances } from './clearance.js';
export { closestPoint, type ClosestPoint } from './closest-point.js';
export {
  buildEnvelope,
  SurfaceEnvelope,
  type Envelope,
  type SurfaceEnvelopeOptions,
} from './envelope/envelope.js';
export { sampleWitnesses } from './envelope/witnesses.js';
export {
  findFeatures,
  segmentsOf,
  type FeatureOptions,
  type Features,
} from './features/features.js';
export { FeatureStrength } from './features/strength.js';
export { intersectSegment, type SegmentHits } from './intersect-segment.js';
export { nearestTriangleWithin } from './nearest-triangle.js';
export { orientSurface, type OrientedSurface } from './orient-surface.js';
export { toSurface } from './to-surface.js';
export { trianglesWithin } from './triangles-within.js';
export { sampleWallThickness, type WallThicknessOptions } from './wall-thickness.js';
export { weld, type DerivedSurface, type WeldOptions } from './weld.js';
export {
  buildWindingTree,
  windingNumber,
  windingVariation,
  type WindingTree,
} from './winding-number.js';

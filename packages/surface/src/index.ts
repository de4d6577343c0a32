/**
 * Triangle soups: welding, orientation, and distance, intersection, envelope and winding number queries.
 * @module
 */
export { buildBvh, type Bvh } from './bvh.js';
export { closestPoint, type ClosestPoint } from './closest-point.js';
export { buildEnvelope, type Envelope } from './envelope/envelope.js';
export { intersectSegment, type SegmentHits } from './intersect-segment.js';
export { orientSurface, type OrientedSurface } from './orient-surface.js';
export { toSurface } from './to-surface.js';
export { sampleWallThickness, type WallThicknessOptions } from './wall-thickness.js';
export { weld, type DerivedSurface, type WeldOptions } from './weld.js';
export { buildWindingTree, windingNumber, type WindingTree } from './winding-number.js';

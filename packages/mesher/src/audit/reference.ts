import type { Box, Surface, Vec3 } from '@tetkit/core';
import { solidOfOriented, type Solid } from '@tetkit/envelope/internal';
import { clip, type FieldLike, type Indicators } from '@tetkit/fields';
import type { Bvh } from '@tetkit/surface';
import type { Shape } from '../prepare.js';
import type { Audit, MaterialAudit } from './figures.js';

/** Surfaces as the user gave them, and what they enclose. */
export interface SurfaceReference {
  kind: 'surface';
  inputs: Surface[];
  solid: Solid;
  /** A hierarchy over the solid's triangles, if the method has built one. */
  bvh?: Bvh;
  /** The box at which the shape was cut off. */
  bounds?: Box;
  /** The method's own tolerance. Without one, it follows the surface only to within its size. */
  epsilon?: number;
  /** The connected parts of the regions, if the materials are regions. The solid does not tell those apart, so the method measures them. */
  regions?: Body[];
  /** Whether surfaces within the solid were to be kept too. */
  hasInnerWalls?: boolean;
}

/** An implicit shape, already cut off at the user's bounds. */
export interface FieldReference {
  kind: 'field';
  field: FieldLike;
  /** A box that holds all that was to be meshed, if one is known. */
  box?: Box;
}

export interface ImageReference {
  kind: 'image';
  indicators: Indicators;
}

/** What a mesh is compared with. */
export type Reference = SurfaceReference | FieldReference | ImageReference;

/** The volume of a material, or of one connected part of it. */
export interface Body extends MaterialAudit {
  /** A point at the body; where it differs most, if that is known. */
  place: Vec3;
}

/** The surface of the input that the mesh lacks. */
export interface Dropped {
  /** Its share of the input's area. */
  share: number;
  /** Its point that is farthest from the mesh. */
  place: Vec3;
  /** The named patches that it is in, and the share of each that is lost. Whole ones come first. */
  patches: { name: string; share: number }[];
  /** Whether most of it has the same material on both sides, so that no size would keep it. */
  boundsNothing: boolean;
}

/** What a comparison with any kind of input finds. */
export interface Comparison extends Pick<
  Audit,
  'meshToInput' | 'inputToMesh' | 'cutShare' | 'cutPatches'
> {
  materials: Body[];
  /** The connected parts of the materials that have several. */
  solids: Body[];
  dropped?: Dropped;
}

/** The reference of a method that meshes one shape, cut off at `bounds` if they are given. */
export function referenceOf({ field, bounds: box, oriented }: Shape, bounds?: Box): Reference {
  if (!oriented) return { kind: 'field', field: bounds ? clip(field, bounds) : field, box };
  const solid = solidOfOriented(oriented, bounds);
  const bvh = solid.surface === oriented.surface ? oriented.tree : undefined;
  return { kind: 'surface', inputs: [oriented.surface], solid, bvh, bounds };
}

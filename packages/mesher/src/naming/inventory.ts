import type { Box, Vec3 } from '@tetkit/core';

/** One kind of fault in an input. */
export interface Defect {
  /** For solid cells, a code of `validate`. For a surface: `hole`, `non-manifold-edge`, `flipped-face`, `repeated-face`, `flat-face` or `self-intersection`. */
  code: string;
  /** How many places have it. */
  count: number;
  /** The kind and one of its places, in words. */
  message: string;
  /** With the option `outlines`, for a surface: x, y, z of both ends of each edge that is at fault, or that bounds a hole or a faulty triangle. */
  outline?: Float64Array;
}

/** Options of {@link inspectMesh}. */
export interface InspectOptions {
  /** Give each defect of a surface its `outline`, so that all its places can be drawn. Default: false. */
  outlines?: boolean;
}

/** What is known of a label, whatever it marks. */
export interface LabelInventory {
  /** Its number. */
  number: number;
  /** Its name, if it has one. */
  name?: string;
  /** How many faces, cells or voxels have it. */
  count: number;
  /** Their centroid. */
  centre: Vec3;
}

/** A patch. */
export interface PatchInventory extends LabelInventory {
  /** Its area, with curved faces taken by their corners. */
  area: number;
  /** The mean of its outward unit normals, by area. It has length 1 on a plane, and 0 on a closed surface. */
  normal: Vec3;
}

/** A material, or a label of an image. */
export interface MaterialInventory extends LabelInventory {
  /** Its volume, with curved cells taken by their corners. */
  volume: number;
}

/** A curve. */
export interface CurveInventory extends LabelInventory {
  /** Its length. */
  length: number;
}

/** Faces that are joined through their edges. */
export interface ShellInventory {
  /** The number of its triangles. */
  triangles: number;
  /** Its area. */
  area: number;
  /** The volume that it encloses, negative for a cavity; absent if it has a hole, or a sheet is joined to it. */
  volume?: number;
}

/** Open edges that are joined: the rim of a hole or a sheet, or a crack. */
export interface HoleInventory {
  /** The number of edges. */
  edges: number;
  /** Their length. */
  length: number;
  /** Their centroid. */
  centre: Vec3;
}

/** A field. */
export interface FieldInventory {
  /** Its name. */
  name: string;
  /** What it has values for. */
  on: 'points' | 'cells';
  /** The numbers for each of those. */
  components: number;
  /** The least and the greatest of its finite numbers; absent if it has none. */
  range?: [least: number, greatest: number];
}

/** What a mesh or a surface holds. Shells and holes come by falling size, and labels by number. */
export interface MeshInventory {
  /** `volume` if it has solid cells, or else `surface`. */
  kind: 'volume' | 'surface';
  /** The box round its points; absent if it has none. */
  bounds?: Box;
  /** The area of the surface, or of the outer faces of the solid cells. */
  area: number;
  /** The volume of the solid cells, or the sum of those of the closed shells. That is the volume of a surface's solid only if all are closed and none `overlaps`. */
  volume: number;
  /** Whether the closed shells of a surface were found to cross or to lie in each other, so that `volume` counts some space twice. */
  overlaps?: boolean;
  /** The shells of the surface, or of the outer faces. */
  shells: ShellInventory[];
  /** The holes of a surface. */
  holes: HoleInventory[];
  /** Its faults. */
  defects: Defect[];
  /** Its patches. */
  patches: PatchInventory[];
  /** Its materials. */
  materials: MaterialInventory[];
  /** Its line cells, by label. */
  curves: CurveInventory[];
  /** Its fields. */
  fields: FieldInventory[];
  /** Its named sets, and how many members each has. */
  sets: { name: string; on: 'points' | 'cells'; count: number }[];
}

/** What an image holds. */
export interface ImageInventory {
  /** `grey` for an image that needs an iso value, or else `labels`. */
  kind: 'labels' | 'grey';
  /** The box round its voxels. */
  bounds: Box;
  /** The number of voxels along i, j and k. */
  shape: Vec3;
  /** The length of a voxel along each of those. */
  spacing: Vec3;
  /** Its least and greatest finite values; absent if it has none. */
  range?: [least: number, greatest: number];
  /** The labels of a label map, by number. */
  labels: MaterialInventory[];
}

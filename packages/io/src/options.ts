import type { Vec3, WarningOptions } from '@tetkit/core';

/** Options of {@link readMesh}. */
export interface ReadOptions extends WarningOptions {
  /**
   * The name of the cell array that holds the materials, or a surface's patches. It stays a cell field too. Throws `bad-option`
   * if there is none of whole numbers. Default: in a VTK file, `material`, or else a usual name such as `MaterialIDs` or `CellEntityIds`.
   */
  materialArray?: string;
  /**
   * The most bytes that compressed data and repeated instances may expand to, which stops a small
   * file from taking all memory. Default: 200 times the file's size, and at least 256 MiB, or 2 GiB for an image.
   */
  maxExpandedBytes?: number;
  /**
   * Returns a file that the one being read refers to, by its name relative to that one's folder, or
   * undefined if there is none. TetGen meshes, .pvtu files, detached headers of images and Abaqus `*INCLUDE` need it. The name may come
   * from the file's contents, so do not trust it.
   */
  readCompanion?: (name: string) => Uint8Array | undefined;
  /** Turn round the solid cells of any type of which most are stored inverted. Default: true. */
  reorient?: boolean;
}

/** Options of {@link readImage} and its kin. */
export interface ImageReadOptions extends ReadOptions {
  /**
   * The size of a voxel along i, j and k, in place of the file's. The first voxel and the directions of the axes stay.
   * Default: the file's own, or 1 with a warning for slices that give none.
   */
  spacing?: Readonly<Vec3>;
  /** Which DICOM series to read, by its number or its UID. Default: the only one; several are an error that lists them. */
  series?: string;
}

import type { WarningOptions } from '@tetkit/core';

/** Options of {@link readMesh}. */
export interface ReadOptions extends WarningOptions {
  /**
   * The name of the cell array that holds the materials, or a surface's patches. It stays a cell field too. Throws `bad-option`
   * if there is none of whole numbers. Default: in a VTK file, `material`, or else a usual name such as `MaterialIDs` or `CellEntityIds`.
   */
  materialArray?: string;
  /**
   * The most bytes that compressed data and repeated instances may expand to, which stops a small
   * file from taking all memory. Default: 200 times the file's size, and at least 256 MiB.
   */
  maxExpandedBytes?: number;
  /**
   * Returns a file that the one being read refers to, by its name relative to that one's folder, or
   * undefined if there is none. TetGen meshes, .pvtu files and Abaqus `*INCLUDE` need it. The name may come
   * from the file's contents, so do not trust it.
   */
  readCompanion?: (name: string) => Uint8Array | undefined;
  /** Turn round the solid cells of any type of which most are stored inverted. Default: true. */
  reorient?: boolean;
}

/** One placed copy of a solid, as the file lists it. */
export interface ListedSolid {
  /** Its name, or '' if the file gives none. */
  name: string;
  faces: number;
}

/**
 * What a file says that it holds. Open CASCADE passes over what it cannot read without a word, so its
 * result is held against this.
 */
export interface Survey {
  /** The solids, in the order in which Open CASCADE meets them. Some may be missing from the list, but none is extra. */
  solids: ListedSolid[];
  /** At least this many faces belong to no solid. */
  looseFaces: number;
  /** Whether there may be faces that belong to no solid. */
  hasSurfaces: boolean;
  /** Other files that hold parts of the assembly. */
  otherFiles: string[];
  hasUnit: boolean;
  /** The damaged entities that no shape refers to, if there are any: their number, and the line of the first. */
  flaws?: { count: number; line: number };
}

import type { HybridMesh, Mesh, Vec3 } from '@tetkit/core';
import type { Histogram } from '@tetkit/quality';

/** A colour as 0xrrggbb. */
export type Colour = number;

/** Cells that the cut plane acts on. */
export interface Solid extends Pick<HybridMesh, 'points' | 'cells' | 'cellTypes' | 'cellOffsets'> {
  /** As in the half-face table. */
  faceOffsets: Int32Array;
  /** The cell across each half-face, or -1. */
  neighbours: Int32Array;
  /** The middle of each cell. */
  centres: Float64Array;
  /** The colour of each cell by its material or kind. */
  colours: Int32Array;
  /** For tets: how far the worst dihedral angle of each is from 0° or 180°. */
  margins?: Float32Array;
  /** A colour for each point, in place of those of the cells. */
  pointColours?: Int32Array;
  /** For each half-face, a bit for each side that is drawn bold, from its first corner on. */
  boldSides?: Uint8Array;
}

export interface Dots {
  points: Float64Array;
  radii: Float32Array;
  colours: Int32Array;
  /** For each dot, two points of the solid; it shows only while both do. */
  anchors?: Int32Array;
}

/** One picture. Several stand side by side and turn together. */
export interface Panel {
  caption?: string;
  solid?: Solid;
  dots?: Dots;
  /** Two points for each line. */
  lines?: { points: Float64Array; colour: Colour }[];
  /** Triangles that the cut plane leaves whole. */
  sheet?: { points: Float64Array; triangles: Int32Array; colour: Colour };
}

/** One colour with its name, or a ramp of them between two names. */
export interface Key {
  name: string;
  colours: Colour[];
  from?: string;
}

export interface Series {
  name: string;
  /** Cubes a side, and the error. */
  samples: [number, number][];
}

export type Figure = { caption: string; note?: string } & (
  | { kind: 'histogram'; histogram: Histogram; marks: readonly number[] }
  | { kind: 'table'; head: string[]; rows: { text: string; good?: boolean }[][] }
  | { kind: 'plot'; series: Series[] }
);

/** All that the page shows of one run. It is plain data, made in a worker. */
export interface Scene {
  panels: Panel[];
  /** The ball that the camera frames. */
  frame: { centre: Vec3; radius: number };
  /** What the colours of cells mean, unless they show quality. */
  legend: Key[];
  /** What dots, lines and sheets mean. */
  notes?: Key[];
  facts: [name: string, value: string][];
  figures: Figure[];
  /** The worst tet of the last panel. */
  worst?: { cell: number; angle: number };
  /** What a download holds, and its name without an extension. */
  download?: { mesh: Mesh; name: string };
  /** A program that makes what is shown. */
  code: string;
}

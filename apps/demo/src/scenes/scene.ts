import type { HybridMesh, Mesh, Vec3, Warning } from '@tetkit/core';
import type { Histogram } from '@tetkit/quality';

/** A colour as 0xrrggbb. */
export type Colour = number;

/** A colour for each cell, for each point, or for each of a solid's `patchNames`. */
export interface Colouring {
  on: 'cells' | 'points' | 'patches';
  colours: Int32Array;
}

/** One of the ways to colour a scene's main panel. */
export interface Paint extends Colouring {
  /** Its name in the URL. */
  key: string;
  label: string;
  legend: Key[];
}

/** Cells that the cut plane acts on: solids, or the triangles of a surface. */
export interface Solid extends Pick<HybridMesh, 'points' | 'cells' | 'cellTypes' | 'cellOffsets'> {
  /** As in the half-face table. */
  faceOffsets: Int32Array;
  /** The cell across each half-face, or -1. */
  neighbours: Int32Array;
  /** The middle of each cell. */
  centres: Float64Array;
  /** Its own colours, for when no paint is put on it. */
  colouring: Colouring;
  /** Whether the edges of its cells are left out. */
  isSmooth?: boolean;
  /** For each half-face, the place of its patch in `patchNames`, or -1. */
  patches?: Int32Array;
  patchNames?: string[];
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

export interface Lines {
  /** Two points for each line. */
  points: Float64Array;
  colour: Colour;
  /** A mark is bold, and shows through whatever is in front of it. */
  isMark?: boolean;
}

/** One picture. Several stand in rows of two, and turn together. */
export interface Panel {
  caption?: string;
  solid?: Solid;
  dots?: Dots;
  lines?: Lines[];
  /** Triangles that the cut plane leaves whole, with a colour for each. */
  sheet?: { points: Float64Array; triangles: Int32Array; colours: Int32Array };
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

/** A defect or a warning. The page marks the places that its message gives. */
export interface Finding extends Warning {
  /** The colour of the lines that show it on the model. */
  colour?: Colour;
}

/** All that the page shows of one run. It is plain data, made in a worker. */
export interface Scene {
  panels: Panel[];
  /** The ball that the camera frames. */
  frame: { centre: Vec3; radius: number };
  /** The ways to colour the main panel, which is the last that has a solid. The first is the default. */
  paints?: Paint[];
  /** What the colours mean that the panels have of their own. */
  legend?: Key[];
  /** What dots, lines and sheets mean. */
  notes?: Key[];
  facts: [name: string, value: string][];
  figures: Figure[];
  /** What is wrong with the input. */
  defects?: Finding[];
  /** What to say if there is no defect and no warning. */
  allClear?: string;
  /** The worst tet of the main panel. */
  worst?: { cell: number; angle: number };
  /** What a download holds, and its name without an extension. */
  download?: { mesh: Mesh; name: string };
  /** A program that makes what is shown. */
  code: string;
  /** The commands that do the same, if there are any. */
  command?: string;
}

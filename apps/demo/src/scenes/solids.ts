import {
  boundingBox,
  boxDiagonal,
  buildHalfFaces,
  toHybridMesh,
  type HybridMesh,
  type TetMesh,
} from '@tetkit/core';
import { measureTets, qualityReport } from '@tetkit/quality';
import type { AngleRange } from '@tetkit/stencils';
import { PALETTE } from './colours.js';
import type { Colour, Key, Scene, Solid } from './scene.js';

/** The most materials that the legend names. */
const MAX_KEYS = 12;

export const count = (value: number): string => value.toLocaleString('en-US');
const degrees = (range: readonly number[]): string =>
  range.map((x) => `${x.toFixed(1)}°`).join('–');

export function toSolid(mesh: HybridMesh, colourOf: (cell: number) => Colour): Solid {
  const { points, cells, cellTypes, cellOffsets } = mesh;
  const { opposite, cellOf, faceOffsets } = buildHalfFaces(mesh);
  const centres = new Float64Array(3 * cellTypes.length);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const start = cellOffsets[cell];
    const end = cellOffsets[cell + 1];
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = start; at < end; at++) sum += points[3 * cells[at] + axis];
      centres[3 * cell + axis] = sum / (end - start);
    }
  }
  return {
    points,
    cells,
    cellTypes,
    cellOffsets,
    faceOffsets,
    centres,
    neighbours: opposite.map((twin) => (twin < 0 ? -1 : cellOf[twin])),
    colours: new Int32Array(cellTypes.length).map((_, cell) => colourOf(cell)),
  };
}

export function tetSolid({ points, tets }: TetMesh, colourOf: (tet: number) => Colour): Solid {
  return toSolid(toHybridMesh({ points, tets }), colourOf);
}

export function frameOf(points: Float64Array): Scene['frame'] {
  const box = boundingBox(points);
  const [x, y, z] = [0, 1, 2].map((axis) => (box[axis] + box[axis + 3]) / 2);
  let most = 0;
  for (let at = 0; at < points.length; at += 3) {
    most = Math.max(
      most,
      (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2,
    );
  }
  return { centre: [x, y, z], radius: Math.sqrt(most) || boxDiagonal(box) || 1 };
}

/** A colour for each material, with their names. */
export function byMaterial({ materials, materialNames }: TetMesh): {
  colourOf: (tet: number) => Colour;
  legend: Key[];
} {
  const labels = [...new Set(materials ?? [1])].sort((a, b) => a - b);
  const colours = new Map(labels.map((label, n) => [label, PALETTE[n % PALETTE.length]]));
  const legend = labels.slice(0, MAX_KEYS).map((label, n) => ({
    name: materialNames?.[label] ?? `material ${label}`,
    colours: [PALETTE[n % PALETTE.length]],
  }));
  if (labels.length > MAX_KEYS) {
    legend.push({ name: `and ${labels.length - MAX_KEYS} more`, colours: [] });
  }
  return { colourOf: (tet) => colours.get(materials?.[tet] ?? 1) ?? PALETTE[0], legend };
}

/** For each tet, how far its worst dihedral angle is from 0° or 180°. */
function marginsOf(mesh: TetMesh): Float32Array {
  const angles = measureTets(mesh, 'dihedral');
  const margins = new Float32Array(mesh.tets.length / 4).fill(90);
  for (let at = 0; at < angles.length; at++) {
    const tet = Math.floor(at / 6);
    margins[tet] = Math.min(margins[tet], angles[at], 180 - angles[at]);
  }
  return margins;
}

/** A tet mesh with its quality: the part of a scene that most pipelines share. */
export function measured(
  mesh: TetMesh,
  colourOf: (tet: number) => Colour,
  guarantee?: AngleRange | null,
): Pick<Scene, 'facts' | 'figures' | 'worst'> & { solid: Solid } {
  const { tets, volume, notPositive, measures } = qualityReport(mesh, {
    measures: ['dihedral'],
    bins: 60,
    worst: 1,
  });
  const { min, max, histogram, worst } = measures.dihedral;
  const facts: Scene['facts'] = [
    ['Tets', count(tets)],
    ['Vertices', count(mesh.points.length / 3)],
    ['Volume', String(Number(volume.toPrecision(5)))],
    ['Dihedral angles', degrees([min, max])],
  ];
  if (guarantee) facts.push(['Guaranteed', degrees(guarantee)]);
  if (notPositive > 0) facts.push(['Flat or inverted', count(notPositive)]);
  return {
    solid: { ...tetSolid(mesh, colourOf), margins: marginsOf(mesh) },
    facts,
    figures: [
      {
        kind: 'histogram',
        caption: 'Dihedral angles',
        note: guarantee ? 'No angle can pass the dashed lines, whatever the input.' : undefined,
        histogram,
        marks: guarantee ?? [],
      },
    ],
    worst: { cell: worst[0].cell, angle: worst[0].value },
  };
}

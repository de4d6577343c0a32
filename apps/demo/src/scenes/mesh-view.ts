import { cellShape, CellType, toHybridMesh, type HybridMesh, type TetMesh } from '@tetkit/core';
import { hybridQualityReport, measureTets, qualityReport } from '@tetkit/quality';
import type { AngleRange } from '@tetkit/stencils';
import { PLAIN, QUALITY_KEY, qualityColour } from './colours.js';
import { fieldPaint, layerPaint, materialPaint } from './paints.js';
import type { Paint, Scene, Solid } from './scene.js';
import { count, figure, toSolid } from './solids.js';

/** The part of a scene that all meshes share. The paints are by quality, by material, and then by each field. */
export type MeshView = Pick<Scene, 'facts' | 'figures' | 'worst'> & {
  solid: Solid;
  paints: Paint[];
};

const degrees = (range: readonly number[]): string =>
  range.map((x) => `${x.toFixed(1)}°`).join('–');

const numbersWhere = (length: number, holds: (n: number) => boolean): Int32Array =>
  new Int32Array(length).map((_, n) => n).filter(holds);

/** Some cells of a mesh, by their corners. */
function cornersOf(mesh: HybridMesh, chosen: Int32Array): HybridMesh {
  const shapeOf = (cell: number): ReturnType<typeof cellShape> => cellShape(mesh.cellTypes[cell]);
  const cellOffsets = new Int32Array(chosen.length + 1);
  chosen.forEach((cell, n) => {
    cellOffsets[n + 1] = cellOffsets[n] + shapeOf(cell).corners;
  });
  const cells = new Int32Array(cellOffsets[chosen.length]);
  chosen.forEach((cell, n) => {
    const shift = mesh.cellOffsets[cell] - cellOffsets[n];
    for (let at = cellOffsets[n]; at < cellOffsets[n + 1]; at++) cells[at] = mesh.cells[at + shift];
  });
  const cellTypes = new Uint8Array(chosen.length).map((_, n) => shapeOf(chosen[n]).linearType);
  return { points: mesh.points, cells, cellOffsets, cellTypes };
}

/** Colours the `judged` cells, which are `tets`, by how far their worst dihedral angle is from 0° or 180°. */
function qualityPaint(tets: TetMesh, judged: Int32Array, cellCount: number): Paint {
  const angles = measureTets(tets, 'dihedral');
  const colours = new Int32Array(cellCount).fill(PLAIN);
  judged.forEach((cell, tet) => {
    let margin = 90;
    for (let at = 6 * tet; at < 6 * tet + 6; at++) {
      margin = Math.min(margin, angles[at], 180 - angles[at]);
    }
    colours[cell] = qualityColour(margin);
  });
  const others = judged.length < cellCount ? [{ name: 'other cells', colours: [PLAIN] }] : [];
  return {
    key: 'quality',
    label: 'quality',
    on: 'cells',
    colours,
    legend: [QUALITY_KEY, ...others],
  };
}

const PLURALS: [type: number, name: string][] = [
  [CellType.tet, 'Tets'],
  [CellType.prism, 'Prisms'],
  [CellType.pyramid, 'Pyramids'],
  [CellType.hexahedron, 'Hexahedra'],
];

function countCells({ cellTypes }: HybridMesh): Scene['facts'] {
  return PLURALS.flatMap(([type, name]): Scene['facts'] => {
    const found = cellTypes.reduce((sum, each) => sum + Number(each === type), 0);
    return found > 0 ? [[name, count(found)]] : [];
  });
}

/** The solid cells of a mesh, with their quality. Tets within boundary layers are thin on purpose, and are not judged. */
export function meshView(given: TetMesh | HybridMesh, guarantee?: AngleRange | null): MeshView {
  const mesh = toHybridMesh(given);
  const { points, cellTypes, labels, pointData = [], cellData = [] } = mesh;
  const places = numbersWhere(cellTypes.length, (n) => cellShape(cellTypes[n]).dimension === 3);
  const solids = cornersOf(mesh, places);
  const layers = cellData.find(({ name }) => name === 'layer');
  const judged = numbersWhere(
    places.length,
    (n) => solids.cellTypes[n] === CellType.tet && !layers?.values[places[n]],
  );
  const isAllJudged = judged.length === places.length;
  const tets = { points, tets: (isAllJudged ? solids : cornersOf(solids, judged)).cells };
  const report = qualityReport(tets, { measures: ['dihedral'], bins: 60, worst: 1 });
  const { volume, notPositive } = isAllJudged ? report : hybridQualityReport(solids);

  const view: MeshView = {
    solid: toSolid(solids, () => PLAIN),
    paints: [
      qualityPaint(tets, judged, places.length),
      materialPaint(
        places.map((cell) => labels?.[cell] ?? 1),
        mesh.materialNames,
      ),
      ...pointData.map((field) => fieldPaint(field, 'points')),
      ...cellData.map((field) =>
        field === layers ? layerPaint(field, places) : fieldPaint(field, 'cells', places),
      ),
    ],
    facts: [
      ...countCells(solids),
      ['Vertices', count(points.length / 3)],
      ['Volume', figure(volume)],
    ],
    figures: [],
  };
  if (notPositive > 0) view.facts.push(['Flat or inverted', count(notPositive)]);
  if (judged.length === 0) return view;

  const { min, max, histogram, worst } = report.measures.dihedral;
  view.facts.push(['Dihedral angles', degrees([min, max])]);
  if (guarantee) view.facts.push(['Guaranteed', degrees(guarantee)]);
  view.figures.push({
    kind: 'histogram',
    caption: layers ? 'Dihedral angles beyond the layers' : 'Dihedral angles',
    note: guarantee ? 'No angle can pass the dashed lines, whatever the input.' : undefined,
    histogram,
    marks: guarantee ?? [],
  });
  return { ...view, worst: { cell: judged[worst[0].cell], angle: worst[0].value } };
}

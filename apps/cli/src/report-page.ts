import { cellShape, type Fault, type HybridMesh } from '@tetkit/core';
import {
  drawHistogram,
  MEASURES,
  type FiniteVolumeMeasures,
  type Measure,
  type MeasureInfo,
  type MeasureSummary,
} from '@tetkit/quality';
import { escapeMarkup } from '@tetkit/core/internal';
import { figure } from './summaries.js';

/** What the page of `tetkit quality --report` shows. Cells are numbered as in the file. */
export interface Findings {
  name: string;
  mesh: HybridMesh;
  headlines: string[];
  faults: Fault[];
  measures: Record<string, MeasureSummary>;
}

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
body { max-width: 76rem; margin: 0 auto; padding: 1rem }
h1 { font-size: 1.5rem; overflow-wrap: anywhere }
h2 { font-size: 1.1rem; margin: 0 }
main { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(21rem, 100%), 1fr)) }
section { border: 1px solid #8884; border-radius: 8px; padding: 1rem }
section p { margin: .3rem 0; font-size: .9rem }
table { width: 100%; border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: .15rem .3rem; border-top: 1px solid #8883 }
.fault { color: #d4482a; font-weight: 600 }`;

const INFO: Record<string, Pick<MeasureInfo, 'description' | 'span'>> = {
  ...MEASURES,
  scaledJacobian: { description: 'the worst corner of a cell; 1 is best, negative is inverted' },
  nonOrthogonality: { description: "degrees between a face's normal and its cells' centres" },
  skewness: { description: "how far that line misses the face's centre; over 4 fails checkMesh" },
  volumeRatio: { description: 'the smaller volume at a face over the larger; 1 is best' },
  cellAspectRatio: { description: 'as OpenFOAM measures it; over 1000 fails checkMesh' },
  jacobianRatio: {
    description: "a ten-node tet's least Jacobian over its straight one; negative is inside out",
  },
};

const TITLES: Record<string, string> = {
  dihedral: 'Dihedral angle',
  plane: 'Plane angle',
  solid: 'Solid angle',
  radiusRatio: 'Radius ratio',
  radiusEdge: 'Radius-edge ratio',
  aspectRatio: 'Aspect ratio',
  meanRatio: 'Mean ratio',
  condition: 'Condition number',
  amips: 'AMIPS energy',
  volume: 'Volume',
  scaledJacobian: 'Scaled Jacobian',
  nonOrthogonality: 'Non-orthogonality',
  skewness: 'Skewness',
  volumeRatio: 'Volume ratio',
  cellAspectRatio: 'Cell aspect ratio',
  jacobianRatio: 'Jacobian ratio',
} satisfies Record<
  Measure | keyof FiniteVolumeMeasures<number> | 'scaledJacobian' | 'jacobianRatio',
  string
>;

function middleOf({ points, cells, cellOffsets }: HybridMesh, cell: number): string {
  const nodes = [...cells.subarray(cellOffsets[cell], cellOffsets[cell + 1])];
  const mean = (axis: number): number =>
    nodes.reduce((sum, node) => sum + points[3 * node + axis], 0) / nodes.length;
  return [0, 1, 2].map((axis) => figure(mean(axis))).join(', ');
}

function section(mesh: HybridMesh, name: string, summary: MeasureSummary): string {
  const { min, mean, max, histogram, worst } = summary;
  const { description, span } = INFO[name];
  const title = TITLES[name];
  const rows = worst.map(
    ({ cell, value }) =>
      `<tr><td>${cellShape(mesh.cellTypes[cell]).name} ${cell}<td>${figure(value)}<td>${middleOf(mesh, cell)}`,
  );
  return `<section><h2>${title}</h2><p>${escapeMarkup(description)}
<p>${figure(min)} to ${figure(max)}; each cell's worst is ${figure(mean)} on average
${drawHistogram(histogram, { title, unit: span?.[1] === 180 ? '°' : '' })}
<table><tr><th>Worst cells<th>Value<th>Place${rows.join('')}</table></section>`;
}

/** One page that needs no script and no other file. */
export function reportPage({ name, mesh, headlines, faults, measures }: Findings): string {
  const verdict = faults.map(({ message }) => `<p class="fault">Fault: ${escapeMarkup(message)}`);
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Quality of ${escapeMarkup(name)}</title><style>${STYLE}</style>
<h1>Quality of ${escapeMarkup(name)}</h1>
<p>${headlines.map(escapeMarkup).join('<br>')}
${verdict.join('') || '<p>The mesh is valid.'}
<main>${Object.entries(measures)
    .map(([measure, summary]) => section(mesh, measure, summary))
    .join('\n')}</main></html>
`;
}

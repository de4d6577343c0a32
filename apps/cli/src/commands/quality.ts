import { basename } from 'node:path';
import {
  cellShape,
  CellType,
  TetkitError,
  toTetMesh,
  validate,
  type Fault,
  type HybridMesh,
} from '@tetkit/core';
import {
  curvedQualityReport,
  finiteVolumeReport,
  hybridQualityReport,
  qualityReport,
  type CurvedQualityReport,
  type MeasureSummary,
} from '@tetkit/quality';
import type { Command } from 'commander';
import { addExamples } from '../examples.js';
import { describeFiniteVolume } from '../finite-volume-summary.js';
import { withReadFlags, type ReadFlags } from '../flags.js';
import { measureFit, METRIC_HELP } from '../load-metric.js';
import { readInput } from '../read-input.js';
import { reportPage } from '../report-page.js';
import type { Run, Summary } from '../run.js';
import {
  count,
  describeCells,
  describeQuality,
  drawHistogram,
  figure,
  tabulateMeasures,
} from '../summaries.js';
import { checkWritable, writeFiles } from '../write-output.js';

interface QualityFlags extends ReadFlags {
  report?: string;
  metric?: string;
}

type Measured = Summary & { measures: Record<string, MeasureSummary> };

function solidCells({ cellTypes }: HybridMesh): number[] {
  const solids: number[] = [];
  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (cellShape(cellTypes[cell]).dimension === 3) solids.push(cell);
  }
  return solids;
}

/** The measure, the figures and the line that ten-node tets add. */
function describeCurved(curved: CurvedQualityReport | undefined): Measured {
  if (!curved) return { measures: {}, figures: {}, lines: [] };
  const { jacobianRatio, folded } = curved;
  const { min, worst } = jacobianRatio;
  return {
    measures: { jacobianRatio },
    figures: { minJacobianRatio: min, folded },
    lines: [
      `the least Jacobian is ${(100 * min).toFixed(1)}% of its straight value, in cell ${worst[0].cell}`,
    ],
  };
}

/** `validate` looks at corners, so it does not see a tet that its curved edges turn inside out. */
function curvedFaults(curved: CurvedQualityReport | undefined): Fault[] {
  if (!curved?.folded) return [];
  const message = `curved edges make the Jacobian 0 or less in ${count(curved.folded)} of the ten-node tets, first in cell ${curved.firstFolded}`;
  return [{ code: 'not-positive', count: curved.folded, message }];
}

function measureTets(
  mesh: HybridMesh,
  solids: number[],
  curved: CurvedQualityReport | undefined,
  run: Run,
): Measured {
  const report = qualityReport(toTetMesh(mesh), run.task);
  // Tets are numbered among themselves, but the user knows them as cells of the file.
  for (const { worst } of Object.values(report.measures)) {
    for (const entry of worst) entry.cell = solids[entry.cell];
  }
  const more = describeCurved(curved);
  const volume = report.volume + (curved?.addedVolume ?? 0);
  const measures = { ...report.measures, ...more.measures };
  const { figures, lines } = describeQuality({ ...report, volume, measures });
  return {
    measures,
    figures: { quality: { ...(figures.quality as object), ...more.figures } },
    lines: [...lines, ...tabulateMeasures(measures), ...more.lines],
  };
}

function measureHybrid(
  mesh: HybridMesh,
  curved: CurvedQualityReport | undefined,
  run: Run,
): Measured {
  const report = hybridQualityReport(mesh, run.task);
  const { notPositive, scaledJacobian } = report;
  const { min, max, histogram } = scaledJacobian;
  const more = describeCurved(curved);
  const volume = report.volume + (curved?.addedVolume ?? 0);
  const measures = { scaledJacobian, ...more.measures };
  return {
    measures,
    figures: {
      quality: { volume, notPositive, minScaledJacobian: min, measures, ...more.figures },
    },
    lines: [
      `volume ${figure(volume)}, scaled Jacobians ${min.toFixed(3)} to ${max.toFixed(3)}`,
      ...drawHistogram(histogram, ''),
      ...tabulateMeasures(measures),
      ...more.lines,
    ],
  };
}

/** Adds the measures that finite-volume solvers go by. */
function withFiniteVolume({ measures, figures, lines }: Measured, mesh: HybridMesh): Measured {
  const finiteVolume = finiteVolumeReport(mesh);
  const more = describeFiniteVolume(finiteVolume);
  return {
    measures: { ...measures, ...finiteVolume },
    figures: { quality: { ...(figures.quality as object), ...more.figures, finiteVolume } },
    lines: [...lines, ...more.lines],
  };
}

/** The extension is required so that a slip of the hand cannot put a page in place of a mesh. */
function checkReport(path: string, run: Run): void {
  if (!/\.html?$/i.test(path)) {
    throw new TetkitError('bad-option', `the report "${path}" must end in .html`);
  }
  checkWritable(path, run);
}

async function quality(path: string, flags: QualityFlags, run: Run): Promise<void> {
  if (flags.report !== undefined) checkReport(flags.report, run);
  const mesh = await readInput(path, flags, run);
  const solids = solidCells(mesh);
  if (solids.length === 0) {
    throw new TetkitError('no-volume', `${path} has no solid cell to measure; mesh it first`);
  }
  const allTets = solids.every(
    (cell) => cellShape(mesh.cellTypes[cell]).linearType === CellType.tet,
  );
  const curved = await run.stage('quality', () => curvedQualityReport(mesh, run.task));
  const measured = await run.stage('quality', () =>
    withFiniteVolume(
      allTets ? measureTets(mesh, solids, curved, run) : measureHybrid(mesh, curved, run),
      mesh,
    ),
  );
  const validation = await run.stage('validate', () => validate(mesh));
  const faults = [...validation.faults, ...curvedFaults(curved)];
  const valid = faults.length === 0;
  const verdict = valid ? ['the mesh is valid'] : faults.map(({ message }) => `fault: ${message}`);
  const cells = describeCells(mesh, path);
  if (flags.report !== undefined) {
    const name = basename(path);
    const headlines = [describeCells(mesh, name).lines[0], measured.lines[0]];
    const page = reportPage({ name, mesh, headlines, faults, measures: measured.measures });
    await writeFiles([{ path: flags.report, chunks: [new TextEncoder().encode(page)] }], run);
  }
  const fit = await measureFit(mesh, flags.metric, run);
  run.finish(flags.json, cells, measured, ...fit, {
    figures: { valid, faults },
    lines: verdict,
  });
}

export function addQuality(program: Command, run: Run): void {
  const command = withReadFlags(
    program
      .command('quality')
      .description('measure and validate a tet or hybrid mesh')
      .argument('<input>', 'a mesh file'),
  )
    .option('--report <file.html>', 'also write a page with every histogram and the worst cells')
    .option('--metric <source>', `also measure how the tets fit a metric: ${METRIC_HELP}`)
    .action((path: string, flags: QualityFlags) => quality(path, flags, run));
  addExamples(command, {
    'Measure a mesh, and write a page with every histogram':
      'quality block.vtu --report quality.html',
  });
}

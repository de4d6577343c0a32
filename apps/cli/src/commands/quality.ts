import { basename } from 'node:path';
import {
  cellShape,
  CellType,
  TetkitError,
  toTetMesh,
  validate,
  type HybridMesh,
} from '@tetkit/core';
import { hybridQualityReport, qualityReport, type MeasureSummary } from '@tetkit/quality';
import type { Command } from 'commander';
import { withReadFlags, type ReadFlags } from '../flags.js';
import { readInput } from '../read-input.js';
import { reportPage } from '../report-page.js';
import type { Run, Summary } from '../run.js';
import {
  describeCells,
  describeQuality,
  drawHistogram,
  figure,
  tabulateMeasures,
} from '../summaries.js';
import { checkWritable, writeFiles } from '../write-output.js';

interface QualityFlags extends ReadFlags {
  report?: string;
}

type Measured = Summary & { measures: Record<string, MeasureSummary> };

function solidCells({ cellTypes }: HybridMesh): number[] {
  const solids: number[] = [];
  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (cellShape(cellTypes[cell]).dimension === 3) solids.push(cell);
  }
  return solids;
}

function measureTets(mesh: HybridMesh, solids: number[], run: Run): Measured {
  const report = qualityReport(toTetMesh(mesh), run.task);
  // Tets are numbered among themselves, but the user knows them as cells of the file.
  for (const { worst } of Object.values(report.measures)) {
    for (const entry of worst) entry.cell = solids[entry.cell];
  }
  const { figures, lines } = describeQuality(report);
  const { measures } = report;
  return { figures, measures, lines: [...lines, ...tabulateMeasures(measures)] };
}

function measureHybrid(mesh: HybridMesh, run: Run): Measured {
  const { volume, notPositive, scaledJacobian } = hybridQualityReport(mesh, run.task);
  const { min, max, histogram } = scaledJacobian;
  return {
    measures: { scaledJacobian },
    figures: {
      quality: { volume, notPositive, minScaledJacobian: min, measures: { scaledJacobian } },
    },
    lines: [
      `volume ${figure(volume)}, scaled Jacobians ${min.toFixed(3)} to ${max.toFixed(3)}`,
      ...drawHistogram(histogram, ''),
      ...tabulateMeasures({ scaledJacobian }),
    ],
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
  const measured = await run.stage('quality', () =>
    allTets ? measureTets(mesh, solids, run) : measureHybrid(mesh, run),
  );
  const { valid, faults } = await run.stage('validate', () => validate(mesh));
  const verdict = valid ? ['the mesh is valid'] : faults.map(({ message }) => `fault: ${message}`);
  const cells = describeCells(mesh, path);
  if (flags.report !== undefined) {
    const name = basename(path);
    const headlines = [describeCells(mesh, name).lines[0], measured.lines[0]];
    const page = reportPage({ name, mesh, headlines, faults, measures: measured.measures });
    await writeFiles([{ path: flags.report, chunks: [new TextEncoder().encode(page)] }], run);
  }
  run.finish(flags.json, cells, measured, {
    figures: { valid, faults },
    lines: verdict,
  });
}

export function addQuality(program: Command, run: Run): void {
  withReadFlags(
    program
      .command('quality')
      .description('measure and validate a tet or hybrid mesh')
      .argument('<input>', 'a mesh file'),
  )
    .option('--report <file.html>', 'also write a page with every histogram and the worst cells')
    .action((path: string, flags: QualityFlags) => quality(path, flags, run));
}

import {
  cellShape,
  CellType,
  TetkitError,
  toTetMesh,
  validate,
  type HybridMesh,
} from '@tetkit/core';
import { hybridQualityReport, qualityReport } from '@tetkit/quality';
import type { Command } from 'commander';
import { withReadFlags, type ReadFlags } from '../flags.js';
import { readInput } from '../read-input.js';
import { Run, type Summary } from '../run.js';
import {
  describeCells,
  describeQuality,
  drawHistogram,
  figure,
  tabulateMeasures,
} from '../summaries.js';

function measureTets(mesh: HybridMesh, solids: number[], run: Run): Summary {
  const report = qualityReport(toTetMesh(mesh), run.task);
  // Tets are numbered among themselves, but the user knows them as cells of the file.
  for (const { worst } of Object.values(report.measures))
    for (const entry of worst) entry.cell = solids[entry.cell];
  const { figures, lines } = describeQuality(report);
  return { figures, lines: [...lines, ...tabulateMeasures(report.measures)] };
}

function measureHybrid(mesh: HybridMesh, run: Run): Summary {
  const { volume, notPositive, scaledJacobian } = hybridQualityReport(mesh, run.task);
  const { min, max, histogram } = scaledJacobian;
  return {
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

async function quality(path: string, flags: ReadFlags): Promise<void> {
  const run = new Run();
  const mesh = await readInput(path, flags, run);
  const solids: number[] = [];
  mesh.cellTypes.forEach((type, cell) => cellShape(type).dimension === 3 && solids.push(cell));
  if (solids.length === 0)
    throw new TetkitError('no-volume', `${path} has no solid cell to measure; mesh it first`);
  const allTets = solids.every(
    (cell) => cellShape(mesh.cellTypes[cell]).linearType === CellType.tet,
  );
  const measured = await run.stage('quality', () =>
    allTets ? measureTets(mesh, solids, run) : measureHybrid(mesh, run),
  );
  const { valid, faults } = await run.stage('validate', () => validate(mesh));
  const verdict = valid ? ['the mesh is valid'] : faults.map(({ message }) => `fault: ${message}`);
  run.finish(flags.json, describeCells(mesh, path), measured, {
    figures: { valid, faults },
    lines: verdict,
  });
}

export function addQuality(program: Command): void {
  withReadFlags(
    program
      .command('quality')
      .description('measure and validate a tet or hybrid mesh')
      .argument('<input>', 'a mesh file'),
  ).action(quality);
}

import { parse } from 'node:path';
import { toCurves, type Curves, type HybridMesh, type Surface, type Warning } from '@tetkit/core';
import { toSurface } from '@tetkit/surface';
import type { Run } from './run.js';

/** Gathers the polylines of the input files for `--keep curves`, or else says that they are left out. */
export class FileCurves {
  private readonly isWanted: boolean;
  private readonly run: Run;
  private readonly files: { path: string; curves: Curves }[] = [];

  constructor(isWanted: boolean, run: Run) {
    this.isWanted = isWanted;
    this.run = run;
  }

  /** The surface of a file, in a list that is empty if the file has only curves. */
  takeFrom(mesh: HybridMesh, path: string): Surface[] {
    const curves = toCurves(mesh);
    const hasLines = curves.lines.length > 0;
    const onWarning = (warning: Warning): void => {
      if (warning.code !== 'cells-dropped' || !hasLines) this.run.warn(warning);
      else if (!this.isWanted) {
        this.run.warn({ ...warning, message: `${warning.message}; --keep curves keeps the lines` });
      }
    };
    const surface = toSurface(mesh, { onWarning });
    if (!this.isWanted || !hasLines) return [surface];
    this.files.push({ path, curves });
    return surface.triangles.length > 0 ? [surface] : [];
  }

  /** The curves of all files, numbered on from 1. One that has no name takes its file's. */
  joined(): Curves | undefined {
    const { files, isWanted, run } = this;
    if (isWanted && files.length === 0) {
      run.warn({
        code: 'curve-dropped',
        message: '--keep curves found no lines in the input; in an OBJ file they start with l',
      });
    }
    if (files.length === 0) return undefined;
    if (files.length === 1 && files[0].curves.lineNames) return files[0].curves;

    const lines: number[] = [];
    const labels: number[] = [];
    const lineNames: Record<number, string> = {};
    let firstPoint = 0;
    let count = 0;
    for (const { path, curves } of files) {
      const numbers = new Map<number, number>();
      for (let line = 0; line < curves.lines.length / 2; line++) {
        const own = curves.labels?.[line] ?? 0;
        const label = numbers.get(own) ?? ++count;
        numbers.set(own, label);
        lineNames[label] = curves.lineNames?.[own] ?? parse(path).name + (own ? `-${own}` : '');
        lines.push(firstPoint + curves.lines[2 * line], firstPoint + curves.lines[2 * line + 1]);
        labels.push(label);
      }
      firstPoint += curves.points.length / 3;
    }
    const points = Float64Array.from(files.flatMap(({ curves }) => [...curves.points]));
    return { points, lines: Int32Array.from(lines), labels: Int32Array.from(labels), lineNames };
  }
}

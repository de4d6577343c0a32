import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { validate } from '@tetkit/core';
import { readMesh, readSurface, writeMesh } from '@tetkit/io';
import { tetrahedralize } from '@tetkit/mesher';
import { surfacesIn } from '../inputs.js';
import { measure, ratio } from '../measure.js';
import { REFERENCE_YARDSTICK, toOff } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

/** The seconds of `mmg3d -optim` on TetGen's meshes of two well-known models, on the reference machine. */
const MMG_SECONDS: Record<string, number | undefined> = { 'bunny.off': 17.5, 'fandisk.off': 5 };

/** For each surface: improving TetGen's mesh of it, and simplifying a stuffed one. */
export function remesh({ inputs, repeats, scale, peers, folder }: SuiteContext): Row[] {
  const slowdown = peers.slowdown();
  const path = join(folder, 'input.vtu');
  return surfacesIn(inputs).flatMap((source) => {
    const name = basename(source);
    const surface = readSurface(readFileSync(source), source);
    const rows: Row[] = [];
    if (
      peers.run('tetgen', ['-pq1.414Q', 'shape.off'], {
        'shape.off': () => toOff(surface),
      }) !== undefined
    ) {
      const readCompanion = (file: string): Uint8Array | undefined =>
        file.endsWith('.node') ? readFileSync(join(folder, file)) : undefined;
      writeFileSync(
        path,
        writeMesh(
          readMesh(readFileSync(join(folder, 'shape.1.ele')), 'shape.1.ele', { readCompanion }),
          path,
        ),
      );
      const [ours] = measure('improve', [{ path }], repeats);
      const mmg = MMG_SECONDS[name];
      rows.push({
        name: `improving TetGen's mesh of ${name}`,
        ...ours,
        ratios: { "Mmg's time": ratio(ours.seconds, mmg && slowdown && mmg * slowdown) },
      });
    }
    const { volume } = validate(tetrahedralize(surface, { method: 'stuff', size: '1.5%' }));
    writeFileSync(
      path,
      writeMesh(
        tetrahedralize(surface, {
          method: 'stuff',
          size: Math.cbrt((12 * volume) / (460_000 * scale)),
        }),
        path,
      ),
    );
    const [ours] = measure('simplify', [{ path, tets: Math.ceil(10_000 * scale) }], repeats);
    return [
      ...rows,
      {
        name: `simplifying ${name} 46-fold`,
        ...ours,
        ratios: {
          'the yardstick': ratio(ours.seconds, slowdown && slowdown * REFERENCE_YARDSTICK),
        },
      },
    ];
  });
}

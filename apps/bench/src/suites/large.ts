import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { readSurface } from '@tetkit/io';
import { runCommand } from '../command.js';
import { roughVolume, surfacesIn } from '../inputs.js';
import { measure, rate, ratio } from '../measure.js';
import type { Row, SuiteContext } from '../report.js';

/** The tets that each mesh is to have. */
const TETS = 3e6;
/** The envelope method makes about this many tets for each cubed size. */
const TETS_PER_CUBED_SIZE = 9.5;
/** TetGen's mean tet has about this share of the largest volume that it is given. */
const TETGEN_MEAN_SHARE = 0.53;

/** Each surface by the envelope method at some millions of tets, beside TetGen at a like count; and the whole command on one thread and on two. */
export function large({ inputs, repeats, scale, peers, folder }: SuiteContext): Row[] {
  return surfacesIn(inputs).map((path) => {
    const surface = readSurface(readFileSync(path), path);
    const volume = roughVolume(surface);
    const size = Math.cbrt((TETS_PER_CUBED_SIZE * volume) / (TETS * scale));
    const [ours] = measure('surface', [{ path, size }], repeats);
    const tetgen = peers.tetgenSurface(surface, volume / ours.cells / TETGEN_MEAN_SHARE);
    const args = ['mesh', resolve(path), '--size', String(size), '-o', 'out.vtu'];
    const [one, two] = ['1', '2'].map((n) => runCommand([...args, '--threads', n], folder));
    const ratios = {
      "TetGen's tets a second": ratio(rate(ours), tetgen && rate(tetgen)),
      "TetGen's tets": ratio(ours.cells, tetgen?.cells),
      'as fast on two threads, for the whole command': one.seconds / two.seconds,
    };
    return { name: basename(path), ...ours, worstAngle: one.summary.quality?.minDihedral, ratios };
  });
}

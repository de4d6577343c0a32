import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { messageOf } from '@tetkit/core/internal';
import { readSurface } from '@tetkit/io';
import { roughVolume, surfacesIn } from '../inputs.js';
import { measure, rate, ratio } from '../measure.js';
import { QUARTET } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';
import { TETS_PER_CUBE } from './stuffing.js';

const TETS = 1e6;

/** Each surface of a folder, stuffed with about a million tets on one thread. */
export function surfaces({ inputs, repeats, scale, peers }: SuiteContext): Row[] {
  const slowdown = peers.slowdown();
  return surfacesIn(inputs).map((path) => {
    try {
      const surface = readSurface(readFileSync(path), path);
      const tetVolume = roughVolume(surface) / (TETS * scale);
      const [ours] = measure(
        'surface',
        [{ path, method: 'stuff', size: Math.cbrt(TETS_PER_CUBE * tetVolume) }],
        repeats,
      );
      const tetgen = peers.tetgenSurface(surface, 8 * tetVolume);
      const ratios = {
        'the speed of Quartet from a surface':
          slowdown && scale === 1
            ? (QUARTET.secondsFromSurface * slowdown) / ours.seconds
            : undefined,
        "TetGen's tets a second": ratio(rate(ours), tetgen && rate(tetgen)),
      };
      return { name: basename(path), ...ours, ratios };
    } catch (thrown) {
      return { name: basename(path), ratios: {}, failure: messageOf(thrown) };
    }
  });
}

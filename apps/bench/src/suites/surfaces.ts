import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { validate } from '@tetkit/core';
import { readSurface } from '@tetkit/io';
import { tetrahedralize } from '@tetkit/mesher';
import { measure, rate, ratio } from '../measure.js';
import { QUARTET } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

const TETS = 1e6;
const EXAMPLES = fileURLToPath(new URL('../../../../docs/examples', import.meta.url));

/** Each surface of a folder, stuffed with about a million tets on one thread. */
export function surfaces({ inputs = EXAMPLES, repeats, scale, peers }: SuiteContext): Row[] {
  const paths = statSync(inputs).isDirectory()
    ? readdirSync(inputs).map((name) => join(inputs, name))
    : [inputs];
  const slowdown = peers.slowdown();
  return paths
    .filter((path) => /\.(stl|obj|ply|off|glb|3mf)$/i.test(path))
    .map((path) => {
      try {
        const surface = readSurface(readFileSync(path), path);
        const tetVolume =
          validate(tetrahedralize(surface, { method: 'stuff', size: '1.5%' })).volume /
          (TETS * scale);
        const [ours] = measure(
          'surface',
          [{ path, method: 'stuff', size: Math.cbrt(12 * tetVolume) }],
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
        return {
          name: basename(path),
          ratios: {},
          failure: thrown instanceof Error ? thrown.message : String(thrown),
        };
      }
    });
}

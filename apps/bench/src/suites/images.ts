import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isImageFile } from '@tetkit/io';
import { measure, rate, ratio } from '../measure.js';
import { inYardsticks } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

/** Cleaver on five probability maps of a head at 2 mm, on the reference machine. */
const CLEAVER_TETS_PER_SECOND = 1_900_000 / 107;

/** A label map, or a folder with an image for each material: by cleaving at size 2, and by particles at size 5.5. */
export function images({ inputs, repeats, scale, peers }: SuiteContext): Row[] {
  if (inputs === undefined) {
    return [
      { name: 'images', ratios: {}, failure: 'give a label map, or a folder of probability maps' },
    ];
  }
  const paths = statSync(inputs).isDirectory()
    ? readdirSync(inputs)
        .filter(isImageFile)
        .map((name) => join(inputs, name))
    : [inputs];
  const slowdown = peers.slowdown();
  const unit = 1 / Math.cbrt(scale);
  const [cleaved, particles] = measure(
    'images',
    [
      { paths, method: 'cleave', size: 2 * unit },
      { paths, method: 'particles', size: 5.5 * unit },
    ],
    repeats,
  );
  return [
    {
      name: 'cleaving',
      ...cleaved,
      ratios: {
        "Cleaver's tets a second": ratio(
          rate(cleaved),
          slowdown && CLEAVER_TETS_PER_SECOND / slowdown,
        ),
      },
    },
    {
      name: 'particles',
      ...particles,
      ratios: {
        'the yardstick': inYardsticks(particles.seconds, slowdown),
      },
    },
  ];
}

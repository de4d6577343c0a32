import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Surface } from '@tetkit/core';
import { readSurface, writeMesh } from '@tetkit/io';
import { tetrahedralize } from '@tetkit/mesher';
import { roughVolume, surfacesIn } from '../inputs.js';
import { measure, ratio } from '../measure.js';
import { inYardsticks, toOff } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';
import { TETS_PER_CUBE } from './stuffing.js';

/** The seconds of `mmg3d -optim` on TetGen's meshes of two well-known models, on the reference machine. */
const MMG_SECONDS: Record<string, number | undefined> = { 'bunny.off': 17.5, 'fandisk.off': 5 };

/** The tets that simplification starts with. */
const FINE_TETS = 460_000;
/** The tets that it must end with. */
const COARSE_TETS = 10_000;

interface Model {
  name: string;
  surface: Surface;
}

/** Improves TetGen's mesh of a model. There is no row if TetGen is missing or fails. */
function improving({ name, surface }: Model, context: SuiteContext, slowdown?: number): Row[] {
  const { repeats, peers, folder } = context;
  const files = { 'shape.off': () => toOff(surface) };
  if (peers.run('tetgen', ['-pq1.414Q', 'shape.off'], files) === undefined) return [];
  const path = join(folder, 'input.vtu');
  writeFileSync(path, writeMesh(peers.tetgenResult('shape'), path));
  const [ours] = measure('improve', [{ path }], repeats);
  const mmg = MMG_SECONDS[name];
  const ratios = { "Mmg's time": ratio(ours.seconds, mmg && slowdown && mmg * slowdown) };
  return [{ name: `improving TetGen's mesh of ${name}`, ...ours, ratios }];
}

/** Simplifies a stuffed mesh of a model. */
function simplifying({ name, surface }: Model, context: SuiteContext, slowdown?: number): Row {
  const { repeats, scale, folder } = context;
  const size = Math.cbrt((TETS_PER_CUBE * roughVolume(surface)) / (FINE_TETS * scale));
  const path = join(folder, 'input.vtu');
  writeFileSync(path, writeMesh(tetrahedralize(surface, { method: 'stuff', size }), path));
  const [ours] = measure('simplify', [{ path, tets: Math.ceil(COARSE_TETS * scale) }], repeats);
  const ratios = { 'the yardstick': inYardsticks(ours.seconds, slowdown) };
  return { name: `simplifying ${name} ${FINE_TETS / COARSE_TETS}-fold`, ...ours, ratios };
}

/** For each surface: improving TetGen's mesh of it, and simplifying a stuffed one. */
export function remesh(context: SuiteContext): Row[] {
  const slowdown = context.peers.slowdown();
  return surfacesIn(context.inputs).flatMap((path) => {
    const model = { name: basename(path), surface: readSurface(readFileSync(path), path) };
    return [...improving(model, context, slowdown), simplifying(model, context, slowdown)];
  });
}

import { TetkitError, type TaskOptions, type VoxelImage } from '@tetkit/core';
import { fromImage, fromProbabilities } from '@tetkit/fields';
import { readImageAsync, readSlices } from '@tetkit/io';
import { inspectImage, type ImageInventory } from '@tetkit/mesher';
import type { NamedBytes } from '../jobs/protocol.js';
import { literal } from '../scenes/code.js';
import type { Scene } from '../scenes/scene.js';
import { count, figure } from '../scenes/solids.js';
import { FOR_FIELDS, FOR_LABELS, stemOf, type Reader, type Source } from './source.js';

/** The middle of a label map's range. A few bright voxels would put that above nearly all of a grey scan, which gets its mean. */
function usualLevel(
  { values }: VoxelImage,
  { kind, range: [low, high] = [0, 0] }: ImageInventory,
): number {
  if (kind === 'labels') return (low + high) / 2;
  let sum = 0;
  for (const value of values) sum += Number.isFinite(value) ? value - low : 0;
  return Number((low + sum / values.length).toPrecision(6));
}

/** The level that the user typed, or else the usual one. */
function levelOf(
  { range: [low, high] = [0, 0] }: ImageInventory,
  text: string,
  usual: number,
): number {
  const level = text.trim() === '' ? usual : Number(text);
  if (level >= low && level < high) return level;
  throw new TetkitError(
    'bad-option',
    `the level must be a number from ${low} to under ${high}, not "${text || level}"`,
  );
}

function describeGrid({ shape, spacing }: ImageInventory): Scene['facts'] {
  return [
    ['Voxels', shape.join(' × ')],
    ['Voxel size', spacing.map((x) => figure(x, 3)).join(' × ')],
  ];
}

/** `reading` is the code that gives the image, after the `preamble`. */
function oneScan(image: VoxelImage, paths: string[], preamble: string[], reading: string): Source {
  const inventory = inspectImage(image);
  const { kind, bounds, labels, range = [] } = inventory;
  const usual = usualLevel(image, inventory);
  const span = range.map((x) => figure(x)).join(' to ');
  return {
    paths,
    bounds,
    levelHint: `${usual}, of ${span}`,
    methods: kind === 'labels' ? [...FOR_LABELS, ...FOR_FIELDS] : FOR_FIELDS,
    scanFacts: [
      ...describeGrid(inventory),
      kind === 'labels' ? ['Labels', count(labels.length)] : ['Grey values', span],
    ],
    inputFor(method, text) {
      if (FOR_LABELS.includes(method)) {
        return { make: () => image, lines: [...preamble, `const input = ${reading};`] };
      }
      const iso = levelOf(inventory, text, usual);
      return {
        make: () => fromImage(image, iso),
        lines: [...preamble, `const input = fromImage(${reading}, ${iso});`],
        flags: { iso },
      };
    },
  };
}

export async function openSlices(files: NamedBytes[], task: TaskOptions): Promise<Source> {
  const paths = files.map(({ name }) => name);
  const preamble = [
    `const names = ${literal(paths)};`,
    'const slices = names.map((name) => ({ name, bytes: readFileSync(name) }));',
  ];
  return oneScan(await readSlices(files, task), paths, preamble, 'await readSlices(slices)');
}

/** One image is a label map or a grey scan. Several are the probabilities of a material each. */
export async function openScans(files: NamedBytes[], reader: Reader): Promise<Source> {
  const images: VoxelImage[] = [];
  for (const file of files) images.push(await reader.read(readImageAsync, file));
  const paths = files.map(({ name }) => name);
  const readings = files.map((file) => reader.call('readImageAsync', file));
  if (images.length === 1) return oneScan(images[0], paths, reader.preamble, readings[0]);

  const names = Object.fromEntries(paths.map((path, n) => [n + 1, stemOf(path)]));
  const inventory = inspectImage(images[0]);
  const lines = [
    ...reader.preamble,
    'const images = [',
    ...readings.map((reading) => `  ${reading},`),
    '];',
    `const input = fromProbabilities(images, ${literal(names)});`,
  ];
  return {
    paths,
    bounds: inventory.bounds,
    methods: FOR_LABELS,
    scanFacts: describeGrid(inventory),
    inputFor: () => ({ make: () => fromProbabilities(images, names), lines }),
  };
}

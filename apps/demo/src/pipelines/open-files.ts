import { isCadFile, joinSolids, readCad } from '@tetkit/cad';
import {
  cellShape,
  CellType,
  TetkitError,
  toTetMesh,
  type HybridMesh,
  type Surface,
  type TaskOptions,
  type TetMesh,
  type VoxelImage,
} from '@tetkit/core';
import { fromImage, fromProbabilities } from '@tetkit/fields';
import {
  isImageFile,
  isSliceFile,
  READ_FORMATS,
  readImageAsync,
  readMeshAsync,
  readSlices,
  type ReadOptions,
} from '@tetkit/io';
import type { MesherInput, Method } from '@tetkit/mesher';
import { toSurface } from '@tetkit/surface';
import { splitMesh } from '@tetkit/tetra-split';
import type { NamedBytes } from '../jobs/protocol.js';
import { literal } from '../scenes/code.js';

/** Some files, read, with what can be done to them. */
export interface Source {
  name: string;
  /** The methods that fit, the best first. */
  methods: Method[];
  isGrey?: boolean;
  /** The input of a method, and the code that makes it as `input`. */
  forMethod: (method: Method, level: string) => { input: MesherInput; code: string };
  /** For a solid mesh: its own cells as tets, and the code that makes them as `mesh`. */
  asTets?: () => { mesh: TetMesh; code: string };
}

const FOR_FIELDS: Method[] = ['stuff', 'red-green', 'lattice-refine'];
const FOR_SURFACES: Method[] = ['envelope', ...FOR_FIELDS, 'meccano'];
const FOR_LABELS: Method[] = ['cleave', 'particles'];

/** Reads one file; an error names it. */
async function read<T>(
  reader: (bytes: Uint8Array, name: string, options: ReadOptions) => Promise<T>,
  { name, bytes }: NamedBytes,
  options: ReadOptions,
): Promise<T> {
  try {
    return await reader(bytes, name, options);
  } catch (thrown) {
    throw thrown instanceof TetkitError
      ? new TetkitError(thrown.code, `${name}: ${thrown.message}`)
      : thrown;
  }
}

/** The grey level that the user typed, or else the middle of the image's range. */
function levelOf({ values }: VoxelImage, text: string): number {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  const level = text.trim() === '' ? (low + high) / 2 : Number(text);
  if (level >= low && level < high) return level;
  throw new TetkitError(
    'bad-option',
    `the level must be a number from ${low} to under ${high}, not "${text}"`,
  );
}

async function openImages(files: NamedBytes[], options: ReadOptions): Promise<Source> {
  const images: VoxelImage[] = [];
  for (const file of files) images.push(await read(readImageAsync, file, options));
  const [{ name }] = files;
  if (images.length > 1) {
    const names = Object.fromEntries(files.map((file, n) => [n + 1, file.name]));
    const code =
      'const input = fromProbabilities(files.map(({ bytes, name }) => readImage(bytes, name)));';
    return {
      name,
      methods: FOR_LABELS,
      forMethod: () => ({ input: fromProbabilities(images, names), code }),
    };
  }
  const reader = isSliceFile(name) ? 'await readImageAsync' : 'readImage';
  return imageSource(images[0], name, `${reader}(bytes, ${literal(name)})`);
}

/** `reading` is the code that gives the image. */
function imageSource(image: VoxelImage, name: string, reading: string): Source {
  return {
    name,
    methods: image.values.every(Number.isInteger) ? [...FOR_LABELS, ...FOR_FIELDS] : FOR_FIELDS,
    isGrey: true,
    forMethod(method, text) {
      if (FOR_LABELS.includes(method)) return { input: image, code: `const input = ${reading};` };
      const level = levelOf(image, text);
      return {
        input: fromImage(image, level),
        code: `const input = fromImage(${reading}, ${level});`,
      };
    },
  };
}

function openMesh(mesh: HybridMesh, name: string, task: TaskOptions): Source {
  const solids = [...new Set(mesh.cellTypes)]
    .map(cellShape)
    .filter(({ dimension }) => dimension === 3);
  const reading = `await readMeshAsync(bytes, ${literal(name)})`;
  const asTets: Source['asTets'] = () =>
    solids.every(({ linearType }) => linearType === CellType.tet)
      ? { mesh: toTetMesh(mesh, task), code: `let mesh = toTetMesh(${reading});` }
      : { mesh: splitMesh(mesh, task).mesh, code: `let { mesh } = splitMesh(${reading});` };
  const hasFaces = mesh.cellTypes.some((type) => cellShape(type).dimension >= 2);
  return {
    name,
    methods: hasFaces ? FOR_SURFACES : ['lattice-refine'],
    forMethod: () => ({
      input: toSurface(mesh, task),
      code: `const input = await readSurfaceAsync(bytes, ${literal(name)});`,
    }),
    asTets: solids.length > 0 ? asTets : undefined,
  };
}

/** Each solid is a material for `envelope`; the other methods mesh them as one shape. */
function openSolids(solids: Surface[], name: string): Source {
  const reading = `await readCad(bytes, ${literal(name)})`;
  return {
    name,
    methods: FOR_SURFACES,
    forMethod: (method) =>
      method === 'envelope'
        ? { input: solids, code: `const input = ${reading};` }
        : { input: joinSolids(solids), code: `const input = joinSolids(${reading});` },
  };
}

/** The line of a program that reads one of several files, as one surface or as a list of them. */
function readingOf(name: string, n: number): string {
  const call = `(files[${n}].bytes, ${literal(name)})`;
  return isCadFile(name) ? `  ...(await readCad${call}),` : `  await readSurfaceAsync${call},`;
}

/** Slices make one image. Other images are one for each material, and so are surfaces. Files that others name are read through those. */
export async function openFiles(files: NamedBytes[], task: TaskOptions): Promise<Source> {
  if (files.length > 1 && files.every(({ name }) => isSliceFile(name))) {
    return imageSource(await readSlices(files, task), files[0].name, 'await readSlices(files)');
  }
  const named = new Set<NamedBytes>();
  const readCompanion = (path: string): Uint8Array | undefined => {
    const found = files.find(
      ({ name }) => name.toLowerCase() === path.replace(/.*[\\/]/, '').toLowerCase(),
    );
    if (found) named.add(found);
    return found?.bytes;
  };
  const options = { ...task, readCompanion };
  const images = files.filter(({ name }) => isImageFile(name));
  if (images.length > 0) return openImages(images, options);

  const readable = files.filter(
    ({ name }) =>
      isCadFile(name) || READ_FORMATS.some((format) => name.toLowerCase().endsWith(`.${format}`)),
  );
  const contents: (HybridMesh | Surface[])[] = [];
  const lines: string[] = [];
  for (const file of readable.length > 0 ? readable : files) {
    if (named.has(file)) continue;
    const reader = isCadFile(file.name) ? readCad : readMeshAsync;
    contents.push(await read<HybridMesh | Surface[]>(reader, file, options));
    lines.push(readingOf(file.name, files.indexOf(file)));
  }
  const [{ name }] = readable;
  const [first] = contents;
  if (contents.length === 1) {
    return Array.isArray(first) ? openSolids(first, name) : openMesh(first, name, task);
  }
  return {
    name,
    methods: ['envelope'],
    forMethod: () => ({
      input: contents.flatMap((each) => (Array.isArray(each) ? each : toSurface(each, task))),
      code: ['const input = [', ...lines, '];'].join('\n'),
    }),
  };
}

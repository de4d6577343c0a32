import {
  cellShape,
  CellType,
  TetkitError,
  toTetMesh,
  type HybridMesh,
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
  readMesh,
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

function withName(name: string, thrown: unknown): unknown {
  return thrown instanceof TetkitError
    ? new TetkitError(thrown.code, `${name}: ${thrown.message}`)
    : thrown;
}

/** Reads one file; an error names it. */
function read<T>(
  reader: (bytes: Uint8Array, name: string, options: ReadOptions) => T,
  { name, bytes }: NamedBytes,
  options: ReadOptions,
): T {
  try {
    return reader(bytes, name, options);
  } catch (thrown) {
    throw withName(name, thrown);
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
  for (const { name, bytes } of files) {
    const image = await readImageAsync(bytes, name, options).catch((thrown: unknown) => {
      throw withName(name, thrown);
    });
    images.push(image);
  }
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
  const reading = `readMesh(bytes, ${literal(name)})`;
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
      code: `const input = readSurface(bytes, ${literal(name)});`,
    }),
    asTets: solids.length > 0 ? asTets : undefined,
  };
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

  const readable = files.filter(({ name }) =>
    READ_FORMATS.some((format) => name.toLowerCase().endsWith(`.${format}`)),
  );
  const meshes: HybridMesh[] = [];
  for (const file of readable.length > 0 ? readable : files) {
    if (!named.has(file)) meshes.push(read(readMesh, file, options));
  }
  const [{ name }] = readable;
  if (meshes.length === 1) return openMesh(meshes[0], name, task);
  return {
    name,
    methods: ['envelope'],
    forMethod: () => ({
      input: meshes.map((mesh) => toSurface(mesh, task)),
      code: 'const input = files.map(({ bytes, name }) => readSurface(bytes, name));',
    }),
  };
}

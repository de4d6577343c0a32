import { isCadFile, joinSolids, readCad } from '@tetkit/cad';
import {
  boundingBox,
  cellShape,
  TetkitError,
  type Box,
  type HybridMesh,
  type Surface,
  type TaskOptions,
} from '@tetkit/core';
import { readMeshAsync } from '@tetkit/io';
import type { Length } from '@tetkit/mesher';
import { toSurface } from '@tetkit/surface';
import type { NamedBytes } from '../jobs/protocol.js';
import { literal } from '../scenes/code.js';
import { FOR_SURFACES, stemOf, type Reader, type Source } from './source.js';

/** A file that has been read: its cells, or the solids of a CAD file. */
interface Shape {
  file: NamedBytes;
  content: HybridMesh | Surface[];
}

function boundsOf(surfaces: Surface[]): Box {
  return boundingBox(Float64Array.from(surfaces.flatMap(({ points }) => boundingBox(points))));
}

function oneMesh(mesh: HybridMesh, file: NamedBytes, reader: Reader): Source {
  if (mesh.points.length === 0) {
    throw new TetkitError(
      'no-volume',
      `${file.name}: it holds no points, faces or cells; export the model again`,
    );
  }
  const dimension = Math.max(...[...new Set(mesh.cellTypes)].map((t) => cellShape(t).dimension));
  const linesFor = (read: string): string[] => [
    ...reader.preamble,
    `const input = ${reader.call(read, file)};`,
  ];
  return {
    paths: [file.name],
    bounds: boundingBox(mesh.points),
    methods: dimension >= 2 ? FOR_SURFACES : ['lattice-refine'],
    inputFor: () => ({
      make: (task) => toSurface(mesh, task),
      lines: linesFor('readSurfaceAsync'),
    }),
    surfaces: dimension === 2 ? [toSurface(mesh)] : undefined,
    solids: dimension === 3 ? { mesh, lines: linesFor('readMeshAsync') } : undefined,
  };
}

/** Each solid is a material for `envelope`; the other methods mesh them as one shape. */
function oneCadFile(solids: Surface[], { name }: NamedBytes, reading: string): Source {
  function joined({ onWarning }: TaskOptions): Surface {
    const message = `the ${solids.length} solids of ${name} are meshed as one material; the method envelope keeps them apart`;
    if (solids.length > 1) onWarning?.({ code: 'data-dropped', message });
    return joinSolids(solids);
  }
  return {
    paths: [name],
    bounds: boundsOf(solids),
    methods: FOR_SURFACES,
    surfaces: solids,
    inputFor: (method) =>
      method === 'envelope'
        ? { make: () => solids, lines: [`const input = ${reading};`] }
        : { make: joined, lines: [`const input = joinSolids(${reading});`] },
  };
}

function named(surface: Surface, name: string): Surface {
  return {
    ...surface,
    patches: new Int32Array(surface.triangles.length / 3),
    patchNames: { 0: name },
  };
}

const NAMED_CODE = `const named = (surface: Surface, name: string): Surface => ({
  ...surface,
  patches: new Int32Array(surface.triangles.length / 3),
  patchNames: { 0: name },
});`;

function prefixed(solids: Surface[], file: string): Surface[] {
  return solids.map((solid) => ({
    ...solid,
    materialName: solids.length === 1 ? file : `${file}_${solid.materialName}`,
    patchNames: Object.fromEntries(
      Object.entries(solid.patchNames ?? {}).map(([patch, name]) => [patch, `${file}_${name}`]),
    ),
  }));
}

const PREFIXED_CODE = `const prefixed = (solids: Surface[], file: string): Surface[] =>
  solids.map((solid) => ({
    ...solid,
    materialName: solids.length === 1 ? file : file + '_' + solid.materialName,
    patchNames: Object.fromEntries(
      Object.entries(solid.patchNames ?? {}).map(([patch, name]) => [patch, file + '_' + name]),
    ),
  }));`;

/** Several files are a material each, and are named after themselves as on the command line. */
function severalFiles(shapes: Shape[], reader: Reader, epsilon?: Length): Source {
  const helpers = new Set<string>();
  const entries: string[] = [];
  const surfaces = shapes.flatMap(({ file, content }) => {
    const stem = stemOf(file.name);
    if (Array.isArray(content)) {
      helpers.add(PREFIXED_CODE);
      entries.push(`...prefixed(${reader.call('readCad', file, { epsilon })}, ${literal(stem)})`);
      return prefixed(content, stem);
    }
    const surface = toSurface(content, reader.task);
    const reading = reader.call('readSurfaceAsync', file);
    const hasOwnNames = new Set(surface.patches).size > 1;
    if (!hasOwnNames) helpers.add(NAMED_CODE);
    entries.push(hasOwnNames ? reading : `named(${reading}, ${literal(stem)})`);
    return hasOwnNames ? surface : named(surface, stem);
  });
  const list = ['const input = [', ...entries.map((entry) => `  ${entry},`), '];'];
  return {
    paths: shapes.map(({ file }) => file.name),
    bounds: boundsOf(surfaces),
    methods: ['envelope'],
    surfaces,
    inputFor: () => ({ make: () => surfaces, lines: [...reader.preamble, ...helpers, ...list] }),
  };
}

/** Surfaces, CAD files and meshes. The triangles of a CAD file depend on the tolerance. */
export async function openShapes(
  files: NamedBytes[],
  reader: Reader,
  epsilon?: Length,
): Promise<Source> {
  const read: Shape[] = [];
  for (const file of files) {
    if (reader.companions.has(file)) continue;
    const content = isCadFile(file.name)
      ? await reader.read((bytes, name, task) => readCad(bytes, name, { ...task, epsilon }), file)
      : await reader.read(readMeshAsync, file);
    read.push({ file, content });
  }
  // The pieces of a mesh may have been read before the file that lists them.
  const shapes = read.filter(({ file }) => read.length === 1 || !reader.companions.has(file));
  if (shapes.length > 1) return severalFiles(shapes, reader, epsilon);
  const [{ file, content }] = shapes;
  return Array.isArray(content)
    ? oneCadFile(content, file, reader.call('readCad', file, { epsilon }))
    : oneMesh(content, file, reader);
}

import {
  cellShape,
  CellType,
  TetkitError,
  type DataArray,
  type HybridMesh,
  type NamedSet,
  type NumericArray,
} from '@tetkit/core';
import {
  appendCells,
  findMalformation,
  NAMES_BY_DIMENSION,
  uniformCells,
} from '@tetkit/core/internal';
import { badFile, quote } from '../bytes/errors.js';
import { asInt32 } from '../bytes/scalars.js';
import { childrenNamed, type XmlElement } from '../bytes/xml.js';
import { warnDropped } from '../losses.js';
import { adoptUsualArray } from '../material-array.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ReadOptions } from '../options.js';
import { keywordOf, XdmfFile } from './data-items.js';
import { LABEL_KINDS, LAST_COUNTED_CODE, xdmfCells } from './xdmf-cells.js';

type Cells = Pick<HybridMesh, 'cells' | 'cellTypes' | 'cellOffsets'>;

/** The short spellings of XDMF 2, such as Tet_10. */
const SHORT_NAMES: Record<string, string> = {
  tri: 'triangle',
  quad: 'quadrilateral',
  tet: 'tetrahedron',
  hex: 'hexahedron',
};

const nameOf = ({ attributes }: XmlElement): string => attributes.get('name') ?? 'unnamed';

function integers(values: NumericArray, what: string): Int32Array {
  const narrow = asInt32(values);
  if (!narrow) throw badFile(`the ${what} are not all whole numbers below 2^31`);
  return narrow;
}

function mixedCells(stream: Int32Array): Cells {
  const builder = new MeshBuilder();
  const typeOf = new Map(xdmfCells().map(({ key, type }) => [key.code, type]));
  for (let at = 0; at < stream.length;) {
    const code = stream[at++];
    const type = typeOf.get(code);
    if (type === undefined) {
      throw new TetkitError(
        'unsupported',
        `cell ${builder.cellCount} has the XDMF type ${code}, which is not supported`,
      );
    }
    const count = code <= LAST_COUNTED_CODE ? stream[at++] : cellShape(type).nodes.length;
    if (!(count > 0 && at + count <= stream.length)) {
      throw badFile(`cell ${builder.cellCount} is cut short`);
    }
    builder.nodes.append(stream.subarray(at, at + count));
    builder.endCell(type);
    at += count;
  }
  const { cells, cellTypes, cellOffsets } = builder.finish();
  return { cells, cellTypes, cellOffsets };
}

function cellsOf(file: XdmfFile, topology: XmlElement): Cells {
  const given = keywordOf(topology, 'topologytype', 'type') ?? '';
  const name = given.replace(/^(tri|quad|tet|hex)(?=_)/, (short) => SHORT_NAMES[short]);
  const type = xdmfCells().find(({ key }) => key.name.toLowerCase() === name)?.type;
  if (name !== 'mixed' && (type === undefined || type === CellType.polygon)) {
    throw new TetkitError('unsupported', `the topology ${quote(given)} is not supported`);
  }
  const { values, shape } = file.arrayOf(topology);
  const nodes = integers(values, 'point indices of the cells');
  if (type === undefined) return mixedCells(nodes);
  const width = cellShape(type).nodes.length;
  const declared = shape[1] ?? Number(keywordOf(topology, 'nodesperelement') ?? width);
  if (declared !== width) {
    throw new TetkitError('unsupported', `a ${given} of ${declared} nodes is not supported`);
  }
  return uniformCells(nodes, type);
}

function pointsOf(file: XdmfFile, geometry: XmlElement): Float64Array {
  const type = keywordOf(geometry, 'geometrytype', 'type') ?? 'xyz';
  if (type !== 'xyz' && type !== 'xy') {
    throw new TetkitError('unsupported', `the geometry ${quote(type)} is not supported`);
  }
  const { values } = file.arrayOf(geometry);
  if (type === 'xyz') return Float64Array.from(values);
  return new Float64Array(3 * (values.length >> 1)).map((_, at) =>
    at % 3 === 2 ? 0 : values[at - Math.floor(at / 3)],
  );
}

/** One grid as a mesh. A field of whole numbers that is called `*_tags`, or as its grid is, holds its labels. */
function readGrid(
  file: XdmfFile,
  grid: XmlElement,
  points: Float64Array,
  skipped: string[],
): HybridMesh {
  const mesh: HybridMesh = { points, ...cellsOf(file, childrenNamed(grid, 'topology')[0]) };
  for (const element of [...childrenNamed(grid, 'attribute'), ...childrenNamed(grid, 'set')]) {
    const name = nameOf(element);
    const place = keywordOf(element, 'center', 'settype') ?? 'node';
    if (place !== 'node' && place !== 'cell') {
      skipped.push(name);
      continue;
    }
    const { values, shape } = file.arrayOf(element);
    const field: DataArray = {
      name,
      components: shape.slice(1).reduce((a, b) => a * b, 1),
      values,
    };
    const isTags =
      place === 'cell' && field.components === 1 && (name === nameOf(grid) || /tags$/i.test(name));
    if (element.name === 'set') {
      const set: NamedSet = { name, indices: integers(values, 'members of a set') };
      const key = place === 'node' ? 'pointSets' : 'cellSets';
      mesh[key] = [...(mesh[key] ?? []), set];
    } else if (isTags && !mesh.labels && asInt32(values)) mesh.labels = asInt32(values);
    else {
      const key = place === 'node' ? 'pointData' : 'cellData';
      mesh[key] = [...(mesh[key] ?? []), field];
    }
  }
  const malformation = findMalformation(mesh);
  if (malformation) throw badFile(`the grid ${quote(nameOf(grid))}: ${malformation}`);
  return mesh;
}

/** The labels of the cells of `mesh`, from a grid that lists some of them in any order. The others have 0. */
function matchLabels(mesh: HybridMesh, tagged: HybridMesh, labels: Int32Array): Int32Array {
  if (
    tagged.cells.length === mesh.cells.length &&
    tagged.cells.every((node, at) => node === mesh.cells[at])
  ) {
    return labels;
  }
  const keyOf = ({ cells, cellOffsets }: HybridMesh, cell: number): string =>
    cells
      .slice(cellOffsets[cell], cellOffsets[cell + 1])
      .sort()
      .join();
  const labelOf = new Map(Array.from(labels, (label, cell) => [keyOf(tagged, cell), label]));
  return Int32Array.from(mesh.cellTypes, (_, cell) => labelOf.get(keyOf(mesh, cell)) ?? 0);
}

function adoptNames(mesh: HybridMesh, domain: XmlElement): void {
  for (const information of childrenNamed(domain, 'information')) {
    const [, kind = '', name = ''] = /^(\w+):(.*)$/s.exec(nameOf(information)) ?? [];
    const dimension = LABEL_KINDS.indexOf(kind.toLowerCase());
    if (dimension < 0) continue;
    const key = NAMES_BY_DIMENSION[dimension];
    mesh[key] ??= {};
    for (const label of keywordOf(information, 'value')?.match(/-?\d+/g) ?? []) {
      mesh[key][Number(label)] = name;
    }
  }
}

/** The first grid with cells and points, and the later ones that are over the same points. */
export function gridsOf(file: XdmfFile): { grids: XmlElement[]; others: XmlElement[] } {
  const all = childrenNamed(file.domain, 'grid');
  const geometryOf = (grid: XmlElement): XmlElement | undefined =>
    childrenNamed(grid, 'geometry').at(0);
  const withCells = all.filter((grid) => childrenNamed(grid, 'topology').length > 0);
  const first = withCells.find(geometryOf);
  if (!first) {
    throw new TetkitError(
      'unsupported',
      'the Domain has no Grid with a Topology and a Geometry; collections of grids are not read',
    );
  }
  const shared = file.sourceOf(geometryOf(first));
  const hasSamePoints = (grid: XmlElement): boolean => {
    if (!geometryOf(grid)) return true;
    const source = file.sourceOf(geometryOf(grid));
    return source.length === shared.length && source.every((byte, at) => byte === shared[at]);
  };
  const grids = [first, ...withCells.filter((grid) => grid !== first && hasSamePoints(grid))];
  return { grids, others: all.filter((grid) => !grids.includes(grid)) };
}

/** The mesh of a file whose arrays are at hand. */
export function assemble(file: XdmfFile, options: ReadOptions): HybridMesh {
  const { grids, others } = gridsOf(file);
  const skipped = others.map(nameOf);
  const points = pointsOf(file, childrenNamed(grids[0], 'geometry')[0]);
  const [main, ...rest] = grids.map((grid) => readGrid(file, grid, points, skipped));
  const dimensionOf = ({ cellTypes }: HybridMesh): number =>
    cellTypes.reduce((most, type) => Math.max(most, cellShape(type).dimension), 0);
  const lower: HybridMesh[] = [];
  for (const [n, part] of rest.entries()) {
    if (dimensionOf(part) < dimensionOf(main)) lower.push(part);
    else if (!part.labels || part.cellData) skipped.push(nameOf(grids[n + 1]));
    else if (!main.labels) main.labels = matchLabels(main, part, part.labels);
    else if (nameOf(grids[n + 1]) !== 'cell_tags') skipped.push(nameOf(grids[n + 1]));
  }
  const mesh = lower.reduce(appendCells, main);
  adoptNames(mesh, file.domain);
  if (options.materialArray === undefined) adoptUsualArray(mesh);
  if (skipped.length > 0) {
    warnDropped(
      options,
      'the grids or arrays',
      skipped,
      'they are not the tags or fields of the first grid',
    );
  }
  return mesh;
}

/** Reads a file that holds its arrays as text. The tags of DOLFINx's further grids become labels, faces and lines. */
export function readXdmf(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  return assemble(new XdmfFile(bytes), options);
}

import { TetkitError, type DataArray, type HybridMesh, type NumericArray } from '@tetkit/core';
import { badFile, quote } from '../bytes/errors.js';
import { toUtf8 } from '../bytes/text.js';
import { childrenNamed, parseXml, type XmlElement } from '../bytes/xml.js';
import { joinMeshes } from '../join-meshes.js';
import { warnDropped } from '../losses.js';
import type { ReadOptions } from '../options.js';
import { joinPolyData, type Cells, type TypedCells } from './poly-data.js';
import { adoptTags, meshFromGrid, type VtkGrid } from './vtk-grid.js';
import { arrayDecoder, keyword, scalarType, wholeNumber } from './vtu-arrays.js';

type Decode = ReturnType<typeof arrayDecoder>;

function arraysIn(parent: XmlElement, section: string): XmlElement[] {
  return childrenNamed(parent, section).flatMap(({ children }) => children);
}

/** Decodes the numeric arrays, and adds the names of the others to `skipped`. Without a `count`, each gives its own. */
function readFields(
  decode: Decode,
  arrays: XmlElement[],
  skipped: Set<string>,
  count?: number,
): DataArray[] {
  const fields: DataArray[] = [];
  for (const array of arrays) {
    const name = array.attributes.get('name') ?? 'unnamed';
    if (!scalarType(array)) {
      skipped.add(name);
      continue;
    }
    const components = Math.max(1, wholeNumber(array, 'numberofcomponents', 1));
    const rows = count ?? wholeNumber(array, 'numberoftuples', 0);
    fields.push({ name, components, values: decode(array, components * rows) });
  }
  return fields;
}

function required(
  decode: Decode,
  array: XmlElement | undefined,
  what: string,
  count: number,
): NumericArray {
  if (count > 0 && !array) throw badFile(`a piece has no array of ${what}`);
  return array ? decode(array, count) : new Int32Array(0);
}

/** Returns the function that decodes an array of one section of a piece, by its name. */
function sectionOf(
  decode: Decode,
  piece: XmlElement,
  section: string,
): (name: string, count: number) => NumericArray {
  return (name, count) => {
    const found = arraysIn(piece, section).find((array) => keyword(array, 'name') === name);
    return required(decode, found, name, count);
  };
}

function readCells(decode: Decode, piece: XmlElement, section: string, count: number): Cells {
  const array = sectionOf(decode, piece, section);
  const ends = array('offsets', count);
  return { ends, connectivity: array('connectivity', ends.at(-1) ?? 0) };
}

function readGridCells(decode: Decode, piece: XmlElement): TypedCells {
  const count = wholeNumber(piece, 'numberofcells');
  const cells = readCells(decode, piece, 'cells', count);
  return { ...cells, types: sectionOf(decode, piece, 'cells')('types', count) };
}

function readPolyCells(decode: Decode, piece: XmlElement): TypedCells {
  return joinPolyData(
    ['verts', 'lines', 'polys', 'strips'].map((section) =>
      readCells(decode, piece, section, wholeNumber(piece, `numberof${section}`, 0)),
    ),
  );
}

function readPiece(
  decode: Decode,
  piece: XmlElement,
  cells: TypedCells,
  skipped: Set<string>,
): VtkGrid {
  const pointCount = wholeNumber(piece, 'numberofpoints');
  const points = arraysIn(piece, 'points').at(0);
  if (points && pointCount > 0 && wholeNumber(points, 'numberofcomponents', 3) !== 3) {
    throw badFile('the points must have three components');
  }
  return {
    points: required(decode, points, 'points', 3 * pointCount),
    ...cells,
    pointData: readFields(decode, arraysIn(piece, 'pointdata'), skipped, pointCount),
    cellData: readFields(decode, arraysIn(piece, 'celldata'), skipped, cells.types.length),
  };
}

/** Reads VTU or VTP, which differ only in how they list their cells. */
export function readVtu(file: Uint8Array, options: ReadOptions): HybridMesh {
  const bytes = toUtf8(file);
  const root = parseXml(bytes, { opaque: 'appendeddata' });
  const grid = root.children.find(({ name }) => name === 'unstructuredgrid' || name === 'polydata');
  if (!grid) {
    throw new TetkitError(
      'unsupported',
      `the file holds ${quote(root.attributes.get('type') ?? root.name)}, not a VTK UnstructuredGrid or PolyData`,
    );
  }
  const decode = arrayDecoder(bytes, root, options);
  const skipped = new Set<string>();
  const pieces: HybridMesh[] = [];
  let firstCell = 0;
  for (const element of childrenNamed(grid, 'piece')) {
    const cells = (grid.name === 'polydata' ? readPolyCells : readGridCells)(decode, element);
    const piece = readPiece(decode, element, cells, skipped);
    pieces.push(meshFromGrid(piece, options, firstCell));
    firstCell += piece.types.length;
  }
  const mesh = joinMeshes(pieces);
  const fieldData = readFields(decode, arraysIn(grid, 'fielddata'), skipped);
  for (const name of adoptTags(mesh, fieldData)) skipped.add(name);
  if (skipped.size > 0) {
    warnDropped(options, 'the arrays', [...skipped], 'they are not numbers on points or cells');
  }
  return mesh;
}

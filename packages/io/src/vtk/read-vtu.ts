import { TetkitError, type DataArray, type HybridMesh, type NumericArray } from '@tetkit/core';
import { badFile, quote } from '../bytes/errors.js';
import { toUtf8 } from '../bytes/text.js';
import { childrenNamed, parseXml, type XmlElement } from '../bytes/xml.js';
import { joinMeshes } from '../join-meshes.js';
import { warnDropped } from '../losses.js';
import type { ReadOptions } from '../options.js';
import { adoptTags, meshFromGrid } from './vtk-grid.js';
import { arrayDecoder, keyword, scalarType, wholeNumber } from './vtu-arrays.js';

export function readVtu(file: Uint8Array, options: ReadOptions): HybridMesh {
  const bytes = toUtf8(file);
  const root = parseXml(bytes, { opaque: 'appendeddata' });
  const grid = childrenNamed(root, 'unstructuredgrid').at(0);
  if (!grid) {
    throw new TetkitError(
      'unsupported',
      `the file holds ${quote(root.attributes.get('type') ?? root.name)}, not a VTK UnstructuredGrid`,
    );
  }
  const decode = arrayDecoder(bytes, root, options);
  const skipped = new Set<string>();
  const arraysIn = (parent: XmlElement, section: string): XmlElement[] =>
    childrenNamed(parent, section).flatMap(({ children }) => children);

  function fields(parent: XmlElement, section: string, count?: number): DataArray[] {
    return arraysIn(parent, section).flatMap((array) => {
      const name = array.attributes.get('name') ?? 'unnamed';
      if (!scalarType(array)) return (skipped.add(name), []);
      const components = Math.max(1, wholeNumber(array, 'numberofcomponents', 1));
      return {
        name,
        components,
        values: decode(array, components * (count ?? wholeNumber(array, 'numberoftuples', 0))),
      };
    });
  }

  let firstCell = 0;
  const pieces = childrenNamed(grid, 'piece').map((piece) => {
    const [pointCount, cellCount] = [
      wholeNumber(piece, 'numberofpoints'),
      wholeNumber(piece, 'numberofcells'),
    ];
    const required = (array: XmlElement | undefined, what: string, count: number): NumericArray => {
      if (count > 0 && !array) throw badFile(`a piece has no array of ${what}`);
      return array ? decode(array, count) : new Int32Array(0);
    };
    const ofCells = (name: string, count: number): NumericArray =>
      required(
        arraysIn(piece, 'cells').find((array) => keyword(array, 'name') === name),
        name,
        count,
      );
    const points = arraysIn(piece, 'points').at(0);
    if (points && pointCount > 0 && wholeNumber(points, 'numberofcomponents', 3) !== 3) {
      throw badFile('the points must have three components');
    }
    const ends = ofCells('offsets', cellCount);
    const mesh = meshFromGrid(
      {
        points: required(points, 'points', 3 * pointCount),
        types: ofCells('types', cellCount),
        ends,
        connectivity: ofCells('connectivity', ends.at(-1) ?? 0),
        pointData: fields(piece, 'pointdata', pointCount),
        cellData: fields(piece, 'celldata', cellCount),
      },
      firstCell,
    );
    firstCell += cellCount;
    return mesh;
  });
  const mesh = joinMeshes(pieces);
  for (const name of adoptTags(mesh, fields(grid, 'fielddata'))) skipped.add(name);
  if (skipped.size > 0) {
    warnDropped(options, 'the arrays', [...skipped], 'they are not numbers on points or cells');
  }
  return mesh;
}

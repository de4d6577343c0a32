import type { DataArray, HybridMesh } from '@tetkit/core';
import {
  cellsWhere,
  Growable,
  pickCellAttributes,
  pickRows,
  toFirstOrder,
} from '@tetkit/core/internal';
import { concatenate } from '../arrays.js';
import type { Chunks } from '../bytes/writer.js';
import type { WriteOptions } from '../write-options.js';
import { arraysOf } from './vtk-grid.js';
import { cleanName, writeVtkXml } from './write-vtu.js';

/** The sections of PolyData, by dimension. Cell data runs through them in this order. */
const SECTIONS = ['Verts', 'Lines', 'Polys'];

function cellArrays({ cells, cellOffsets }: HybridMesh, chosen: Int32Array): DataArray[] {
  const nodes = new Growable(Int32Array);
  const ends = chosen.map((cell) => {
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) nodes.push(cells[at]);
    return nodes.length;
  });
  return [
    { name: 'connectivity', components: 1, values: nodes.finish() },
    { name: 'offsets', components: 1, values: ends },
  ];
}

/** VTK PolyData, of a mesh without solids. Labels, names and sets are held as in VTU. */
export function* writeVtp(given: HybridMesh, options: WriteOptions): Chunks {
  const mesh = toFirstOrder(given, options);
  const chosen = SECTIONS.map((_, own) => cellsWhere(mesh, (dimension) => dimension === own));
  const order = concatenate(Int32Array, chosen);
  const ordered = {
    ...mesh,
    labels: mesh.labels && pickRows(mesh.labels, 1, order),
    ...pickCellAttributes(mesh, order),
  };
  const { fieldData, pointData, cellData } = arraysOf(ordered, cleanName, options);
  const [verts, lines, polys] = chosen.map(({ length }) => length);
  const piece = {
    counts: `NumberOfPoints="${mesh.points.length / 3}" NumberOfVerts="${verts}" NumberOfLines="${lines}" NumberOfStrips="0" NumberOfPolys="${polys}"`,
    sections: {
      Points: [{ name: 'Points', components: 3, values: mesh.points }],
      ...Object.fromEntries(
        SECTIONS.map((tag, n) => [tag, chosen[n].length > 0 ? cellArrays(mesh, chosen[n]) : []]),
      ),
      PointData: pointData,
      CellData: cellData,
    },
  };
  yield* writeVtkXml('PolyData', fieldData, [piece], options);
}

import type { HybridMesh } from '@tetkit/core';
import { groupBy, NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import { asInt32 } from '../bytes/scalars.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { labelComments } from '../label-comments.js';
import { warnLosses } from '../losses.js';
import { cellsByType } from '../node-orders.js';
import type { WriteOptions } from '../options.js';
import {
  DIMENSION,
  END,
  meditCells,
  REFERENCE,
  VERTEX_LISTS,
  VERTICES,
  type MeditKey,
} from './medit-cells.js';

/** Labels become references. The text form keeps their names in comments. */
export function* writeMedit(mesh: HybridMesh, options: WriteOptions, binary: boolean): Chunks {
  const { points, cells, cellOffsets, cellTypes, labels, pointData = [], pointSets = [] } = mesh;
  const byType = cellsByType(mesh, meditCells(), 'Medit');
  const referenceField = pointData.find(
    ({ name, components, values }) => name === REFERENCE && components === 1 && asInt32(values),
  );
  const listOf = (name: string): MeditKey | undefined =>
    VERTEX_LISTS.find(({ keyword }) => keyword === name);
  const rest = {
    ...mesh,
    pointData: pointData.filter((field) => field !== referenceField),
    pointSets: pointSets.filter(({ name }) => !listOf(name)),
  };
  warnLosses(
    rest,
    'Medit',
    ['pointData', 'cellData', 'pointSets', 'cellSets', ...(binary ? NAMES_BY_DIMENSION : [])],
    options,
  );

  // Version 3 differs from 2 only in its 64-bit file positions.
  const wide = 10 * points.length + 5 * (cells.length + cellTypes.length) >= 2 ** 31;
  const out = new Writer(binary);
  let position = 8;
  function* section(
    { keyword, code }: MeditKey,
    count: number,
    rowBytes: number,
    write?: (row: number) => unknown,
  ): Chunks {
    position += (wide ? 16 : 12) + count * rowBytes;
    if (binary) {
      out
        .number(code)
        .number(position, wide ? 'Int64' : 'Int32')
        .number(count);
    } else out.line(`${keyword}\n${count}`);
    if (write) yield* out.rows(count, write);
  }

  if (binary) out.number(1).number(wide ? 3 : 2);
  else out.text(`MeshVersionFormatted 2\n${labelComments('#', mesh)}`);
  yield* section(DIMENSION, 3, 0);
  yield* section(VERTICES, points.length / 3, 28, (v) =>
    out.row(points, v, 3, 'Float64').number(referenceField?.values[v] ?? 0),
  );
  const { starts, members } = groupBy(new Int32Array(cellTypes), 256);
  for (const { key, type, toFile } of byType.filter(
    (cell) => starts[cell.type + 1] > starts[cell.type],
  )) {
    yield* section(key, starts[type + 1] - starts[type], 4 * (toFile.length + 1), (row) => {
      const cell = members[starts[type] + row];
      for (let k = 0; k < toFile.length; k++) out.number(cells[cellOffsets[cell] + toFile[k]] + 1);
      out.number(labels?.[cell] ?? 0);
    });
  }
  for (const { name, indices } of pointSets) {
    const key = listOf(name);
    if (key) yield* section(key, indices.length, 4, (row) => out.number(indices[row] + 1));
  }
  yield (
    binary ? out.number(END.code).number(0, wide ? 'Int64' : 'Int32') : out.line(END.keyword)
  ).take();
}

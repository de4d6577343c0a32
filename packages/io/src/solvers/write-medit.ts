import type { HybridMesh } from '@tetkit/core';
import { NAMES_BY_DIMENSION } from '@tetkit/core/internal';
import { asInt32 } from '../bytes/scalars.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { labelComments } from '../label-comments.js';
import { warnLosses } from '../losses.js';
import { cellsByType, groupByType } from '../node-orders.js';
import type { WriteOptions } from '../write-options.js';
import {
  DIMENSION,
  END,
  meditCells,
  REFERENCE,
  VERTEX_LISTS,
  VERTICES,
  type MeditKey,
} from './medit-cells.js';

/** A binary vertex has three doubles and a reference. */
const VERTEX_BYTES = 28;

/** Whether a binary file might pass 2 GiB, by a generous estimate of its size. */
function needsWidePositions({ points, cells, cellTypes }: HybridMesh): boolean {
  return 10 * points.length + 5 * (cells.length + cellTypes.length) >= 2 ** 31;
}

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
  const wide = needsWidePositions(mesh);
  const positionType = wide ? 'Int64' : 'Int32';
  const headBytes = wide ? 16 : 12;
  const out = new Writer(binary);
  /** Where the next section starts; the first follows the byte-order mark and the version. */
  let position = 8;
  function* section(
    { keyword, code }: MeditKey,
    count: number,
    rowBytes: number,
    write?: (row: number) => unknown,
  ): Chunks {
    position += headBytes + count * rowBytes;
    if (binary) out.number(code).number(position, positionType).number(count);
    else out.line(`${keyword}\n${count}`);
    if (write) yield* out.rows(count, write);
  }

  if (binary) out.number(1).number(wide ? 3 : 2);
  else out.text(`MeshVersionFormatted 2\n${labelComments('#', mesh, options)}`);
  yield* section(DIMENSION, 3, 0);
  yield* section(VERTICES, points.length / 3, VERTEX_BYTES, (v) =>
    out.row(points, v, 3, 'Float64').number(referenceField?.values[v] ?? 0),
  );
  for (const group of groupByType(new Int32Array(cellTypes), byType)) {
    const { key, toFile } = group.cell;
    yield* section(key, group.members.length, 4 * (toFile.length + 1), (row) => {
      const cell = group.members[row];
      for (let k = 0; k < toFile.length; k++) out.number(cells[cellOffsets[cell] + toFile[k]] + 1);
      out.number(labels?.[cell] ?? 0);
    });
  }
  for (const { name, indices } of pointSets) {
    const key = listOf(name);
    if (key) yield* section(key, indices.length, 4, (row) => out.number(indices[row] + 1));
  }
  if (binary) out.number(END.code).number(0, positionType);
  else out.line(END.keyword);
  yield out.take();
}

import type { DataArray, HybridMesh } from '@tetkit/core';
import { scalarOf } from '../bytes/scalars.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { encodeName } from '../label-comments.js';
import { shorten } from '../losses.js';
import type { WriteOptions } from '../write-options.js';
import { LEGACY_TYPES } from './legacy-types.js';
import { arraysOf } from './vtk-grid.js';

/** VTK reads a percent-encoded name into 256 bytes. This leaves room for the number that makes it distinct. */
const MAX_NAME_LENGTH = 240;

/** Where VTK expects the name of an array, it takes these for keywords. */
const KEYWORDS = /^(NULL_ARRAY|METADATA)$/i;

function cleanName(name: string): string {
  const whole = name.replace(/[\0\p{Cs}]/gu, '_').replace(KEYWORDS, '$&_');
  return shorten(whole, MAX_NAME_LENGTH, (character) => encodeName(character).length);
}

/** Version 4.2 of the format, which old and new readers both take. */
export function* writeLegacyVtk(mesh: HybridMesh, options: WriteOptions): Chunks {
  const { points, cells, cellOffsets, cellTypes } = mesh;
  const { fieldData, pointData, cellData } = arraysOf(mesh, cleanName, options);
  const out = new Writer(options.encoding !== 'ascii', false);

  function* block(header: string, count: number, write: (row: number) => unknown): Chunks {
    out.line(header);
    yield* out.rows(count, write);
    if (out.binary) out.line('');
  }
  function* field(header: string, arrays: DataArray[]): Chunks {
    if (arrays.length > 0) out.line(`${header}FIELD FieldData ${arrays.length}`);
    for (const { name, components, values } of arrays) {
      const type = scalarOf(values);
      const tuples = values.length / components;
      yield* block(
        `${encodeName(name)} ${components} ${tuples} ${LEGACY_TYPES[type]}`,
        tuples,
        (row) => out.row(values, row, components, type),
      );
    }
  }

  out.line(
    `# vtk DataFile Version 4.2\ntetkit\n${out.binary ? 'BINARY' : 'ASCII'}\nDATASET UNSTRUCTURED_GRID`,
  );
  yield* field('', fieldData);
  yield* block(`POINTS ${points.length / 3} double`, points.length / 3, (v) =>
    out.row(points, v, 3, 'Float64'),
  );
  yield* block(
    `CELLS ${cellTypes.length} ${cellTypes.length + cells.length}`,
    cellTypes.length,
    (cell) => {
      out.number(cellOffsets[cell + 1] - cellOffsets[cell]);
      for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) out.number(cells[at]);
    },
  );
  yield* block(`CELL_TYPES ${cellTypes.length}`, cellTypes.length, (cell) =>
    out.number(cellTypes[cell]),
  );
  yield* field(`CELL_DATA ${cellTypes.length}\n`, cellData);
  yield* field(`POINT_DATA ${points.length / 3}\n`, pointData);
  yield out.take();
}

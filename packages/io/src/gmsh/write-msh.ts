import type { DataArray, HybridMesh } from '@tetkit/core';
import { requireChoice } from '@tetkit/core/internal';
import { Writer, type Chunks } from '../bytes/writer.js';
import { namer, warnLosses } from '../losses.js';
import { cellsByType, type ForeignCell } from '../node-orders.js';
import type { WriteOptions } from '../options.js';
import { cleanName, entityBox, sortIntoEntities, type Entity } from './entities.js';
import { gmshCells } from './gmsh-cells.js';

interface Context {
  out: Writer;
  mesh: HybridMesh;
  entities: Entity[];
  byType: ForeignCell<number>[];
}

function endSection(out: Writer, name: string): void {
  out.line(`${out.binary ? '\n' : ''}$End${name}`);
}

function writeNodesOf(
  { out, mesh }: Context,
  cell: number,
  { toFile }: ForeignCell<number>,
  type: 'Int32' | 'UInt64',
): void {
  const start = mesh.cellOffsets[cell];
  for (let k = 0; k < toFile.length; k++) out.number(mesh.cells[start + toFile[k]] + 1, type);
}

function* writeVersion2(context: Context): Chunks {
  const { out, mesh, entities, byType } = context;
  out.line(`$Nodes\n${mesh.points.length / 3}`);
  yield* out.rows(mesh.points.length / 3, (v) =>
    out.number(v + 1).row(mesh.points, v, 3, 'Float64'),
  );
  endSection(out, 'Nodes');
  out.line(`$Elements\n${mesh.cellTypes.length}`);
  let tag = 0;
  for (const entity of entities) {
    for (const { type, cells } of entity.blocks) {
      if (out.binary) out.number(byType[type].key).number(cells.length).number(2);
      yield* out.rows(cells.length, (i) => {
        out.number(++tag);
        if (!out.binary) out.number(byType[type].key).number(2);
        out.number(entity.physicals[0] ?? 0).number(entity.tag);
        writeNodesOf(context, cells[i], byType[type], 'Int32');
      });
    }
  }
  endSection(out, 'Elements');
}

function* writeVersion4(context: Context): Chunks {
  const { out, mesh, byType } = context;
  const sizes = (...values: number[]): void =>
    values.forEach((value) => out.number(value, 'UInt64'));
  const entities =
    context.entities.length > 0
      ? context.entities
      : [{ dimension: 3, tag: 1, physicals: [], blocks: [] }];
  const byDimension = [0, 1, 2, 3].map((dimension) =>
    entities.filter((entity) => entity.dimension === dimension),
  );
  out.line('$Entities');
  sizes(...byDimension.map(({ length }) => length));
  out.endRow();
  for (const entity of byDimension.flat()) {
    out.number(entity.tag).row(entityBox(mesh, entity), 0, entity.dimension > 0 ? 6 : 3, 'Float64');
    out
      .number(entity.physicals.length, 'UInt64')
      .row(entity.physicals, 0, entity.physicals.length, 'Int32');
    if (entity.dimension > 0) sizes(0);
    out.endRow();
  }
  endSection(out, 'Entities');

  const pointCount = mesh.points.length / 3;
  const host = byDimension.flat()[entities.length - 1];
  out.line('$Nodes');
  sizes(1, pointCount, 1, pointCount);
  out
    .endRow()
    .number(host.dimension)
    .number(host.tag)
    .number(0)
    .number(pointCount, 'UInt64')
    .endRow();
  yield* out.rows(pointCount, (v) => out.number(v + 1, 'UInt64'));
  yield* out.rows(pointCount, (v) => out.row(mesh.points, v, 3, 'Float64'));
  endSection(out, 'Nodes');

  out.line('$Elements');
  sizes(
    entities.flatMap(({ blocks }) => blocks).length,
    mesh.cellTypes.length,
    1,
    mesh.cellTypes.length,
  );
  out.endRow();
  let tag = 0;
  for (const entity of entities) {
    for (const { type, cells } of entity.blocks) {
      out
        .number(entity.dimension)
        .number(entity.tag)
        .number(byType[type].key)
        .number(cells.length, 'UInt64')
        .endRow();
      yield* out.rows(cells.length, (i) => {
        out.number(++tag, 'UInt64');
        writeNodesOf(context, cells[i], byType[type], 'UInt64');
      });
    }
  }
  endSection(out, 'Elements');
}

/** Gmsh knows fields of 1, 3 and 9 components; any other is written as one scalar for each. */
function* writeFields(
  out: Writer,
  section: string,
  fields: DataArray[],
  order: (row: number) => number,
  options: WriteOptions,
): Chunks {
  const fit = namer(cleanName, options);
  for (const { name, components, values } of fields) {
    const width = components === 3 || components === 9 ? components : 1;
    const count = values.length / components;
    if (width < components) {
      options.onWarning?.({
        code: 'renamed',
        message: `the field "${cleanName(name)}" is written as ${components} scalars`,
      });
    }
    for (let part = 0; part < components / width; part++) {
      out.line(
        `$${section}\n1\n"${fit(width < components ? `${name}_${part}` : name)}"\n1\n0\n3\n0\n${width}\n${count}`,
      );
      yield* out.rows(count, (row) =>
        out.number(row + 1).row(values, (order(row) * components) / width + part, width, 'Float64'),
      );
      endSection(out, section);
    }
  }
}

/** Labels and cell sets become physical groups. Cells are written group by group, so their order may change. */
export function* writeMsh(mesh: HybridMesh, options: WriteOptions): Chunks {
  const byType = cellsByType(mesh, gmshCells(), 'MSH');
  const version = requireChoice('version', options.version ?? 4.1, [2.2, 4.1]);
  // Version 2 would have to repeat a cell for each of its sets, which most readers take for overlap.
  warnLosses(
    mesh,
    `MSH ${version}`,
    version === 2.2 ? ['pointSets', 'cellSets'] : ['pointSets'],
    options,
  );
  const { entities, names } = sortIntoEntities(
    version === 2.2 ? { ...mesh, cellSets: [] } : mesh,
    options,
  );
  const out = new Writer((options.encoding ?? 'ascii') !== 'ascii');
  out.line(`$MeshFormat\n${version} ${out.binary ? 1 : 0} 8`);
  if (out.binary) out.number(1);
  endSection(out, 'MeshFormat');
  if (names.length > 0) {
    out.line(`$PhysicalNames\n${names.length}`);
    for (const { dimension, label, name } of names) out.line(`${dimension} ${label} "${name}"`);
    out.line('$EndPhysicalNames');
  }
  yield* (version === 2.2 ? writeVersion2 : writeVersion4)({ out, mesh, entities, byType });

  const order = new Int32Array(mesh.cellData?.length ? mesh.cellTypes.length : 0);
  if (order.length > 0) {
    entities
      .flatMap(({ blocks }) => blocks)
      .reduce((at, { cells }) => (order.set(cells, at), at + cells.length), 0);
  }
  yield* writeFields(out, 'NodeData', mesh.pointData ?? [], (row) => row, options);
  yield* writeFields(out, 'ElementData', mesh.cellData ?? [], (row) => order[row], options);
  yield out.take();
}

import type { DataArray, HybridMesh } from '@tetkit/core';
import { requireChoice } from '@tetkit/core/internal';
import { concatenate } from '../arrays.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { namer, warnLosses } from '../losses.js';
import { cellsByType, type ForeignCell } from '../node-orders.js';
import { takePairs } from '../periodic/for-writing.js';
import { sidesOfCells, writeLinks } from '../periodic/msh-links.js';
import type { WriteOptions } from '../write-options.js';
import { cleanName, entityBox, sortIntoEntities, type Entity } from './entities.js';
import { gmshCells } from './gmsh-cells.js';

interface Context {
  out: Writer;
  mesh: HybridMesh;
  entities: Entity[];
  byType: ForeignCell<number>[];
}

/** Version 2 gives each element two tags: its physical group and its entity. */
const TAG_COUNT = 2;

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
      if (out.binary) out.number(byType[type].key).number(cells.length).number(TAG_COUNT);
      yield* out.rows(cells.length, (i) => {
        out.number(++tag);
        if (!out.binary) out.number(byType[type].key).number(TAG_COUNT);
        out.number(entity.physicals[0] ?? 0).number(entity.tag);
        writeNodesOf(context, cells[i], byType[type], 'Int32');
      });
    }
  }
  endSection(out, 'Elements');
}

function writeEntities4({ out, mesh, entities }: Context): void {
  const byDimension = [0, 1, 2, 3].map((dimension) =>
    entities.filter((entity) => entity.dimension === dimension),
  );
  const counts = byDimension.map(({ length }) => length);
  out.line('$Entities');
  out.numbers(counts, 'UInt64').endRow();
  for (const entity of byDimension.flat()) {
    const { tag, dimension, physicals } = entity;
    out.number(tag).row(entityBox(mesh, entity), 0, dimension > 0 ? 6 : 3, 'Float64');
    out.number(physicals.length, 'UInt64').numbers(physicals);
    // No entities are listed as its boundary.
    if (dimension > 0) out.number(0, 'UInt64');
    out.endRow();
  }
  endSection(out, 'Entities');
}

/** The head of $Nodes or $Elements: the blocks, the items, and their lowest and highest tags. */
function writeTotals(out: Writer, blocks: number, items: number): void {
  out.numbers([blocks, items, 1, items], 'UInt64').endRow();
}

function writeBlockHead(
  out: Writer,
  { dimension, tag }: Entity,
  type: number,
  count: number,
): void {
  out.numbers([dimension, tag, type]).number(count, 'UInt64').endRow();
}

/** All the nodes go into one block, of the last entity of the highest dimension. */
function* writeNodes4({ out, mesh, entities }: Context): Chunks {
  const count = mesh.points.length / 3;
  const host = entities.reduce((last, entity) =>
    entity.dimension >= last.dimension ? entity : last,
  );
  out.line('$Nodes');
  writeTotals(out, 1, count);
  writeBlockHead(out, host, 0, count);
  yield* out.rows(count, (v) => out.number(v + 1, 'UInt64'));
  yield* out.rows(count, (v) => out.row(mesh.points, v, 3, 'Float64'));
  endSection(out, 'Nodes');
}

function* writeElements4(context: Context): Chunks {
  const { out, mesh, entities, byType } = context;
  out.line('$Elements');
  writeTotals(out, entities.flatMap(({ blocks }) => blocks).length, mesh.cellTypes.length);
  let tag = 0;
  for (const entity of entities) {
    for (const { type, cells } of entity.blocks) {
      writeBlockHead(out, entity, byType[type].key, cells.length);
      yield* out.rows(cells.length, (i) => {
        out.number(++tag, 'UInt64');
        writeNodesOf(context, cells[i], byType[type], 'UInt64');
      });
    }
  }
  endSection(out, 'Elements');
}

function* writeVersion4(given: Context): Chunks {
  // The nodes need an entity even where there are no cells.
  const empty: Entity = { dimension: 3, tag: 1, physicals: [], blocks: [] };
  const context = given.entities.length > 0 ? given : { ...given, entities: [empty] };
  writeEntities4(context);
  yield* writeNodes4(context);
  yield* writeElements4(context);
}

/** Gmsh knows fields of 1, 3 and 9 components; any other is written as one scalar for each. */
function* writeFields(
  out: Writer,
  section: string,
  fields: DataArray[],
  order: (row: number) => number,
  options: WriteOptions,
): Chunks {
  const fit = namer(cleanName, options, { wanted: fields.map(({ name }) => name) });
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
      const partName = fit(width < components ? `${name}_${part}` : name);
      out.line(`$${section}`);
      out.line(`1\n"${partName}"`); // One string tag: the name.
      out.line('1\n0'); // One real tag: the time.
      out.line(`3\n0\n${width}\n${count}`); // Three integer tags: the step, components and rows.
      yield* out.rows(count, (row) =>
        out.number(row + 1).row(values, (order(row) * components) / width + part, width, 'Float64'),
      );
      endSection(out, section);
    }
  }
}

/** Labels and cell sets become physical groups. Cells are written group by group, so their order may change. */
export function* writeMsh(given: HybridMesh, options: WriteOptions): Chunks {
  const { mesh, sides } = takePairs(given);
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
    sidesOfCells(mesh, sides),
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
  if (sides.length > 0) {
    yield out.line('$Periodic').take();
    const links = version === 2.2 ? new Writer() : out;
    yield* writeLinks(links, mesh, entities, sides, version);
    endSection(links, 'Periodic');
    yield links.take();
  }

  yield* writeFields(out, 'NodeData', mesh.pointData ?? [], (row) => row, options);
  if (mesh.cellData?.length) {
    const blocks = entities.flatMap((entity) => entity.blocks);
    const order = concatenate(
      Int32Array,
      blocks.map(({ cells }) => cells),
    );
    yield* writeFields(out, 'ElementData', mesh.cellData, (row) => order[row], options);
  }
  yield out.take();
}

import type { DataArray } from '@tetkit/core';
import type { NumberSource } from '../bytes/number-source.js';
import type { MshFile } from './msh-file.js';

export function readNodes2(file: MshFile): void {
  const count = file.text.integer();
  file.numbers((source) => {
    for (let left = source.require(count, 4, 'Int32', 'nodes'); left > 0; left--) {
      file.nameNode(source, source.read('Int32'), file.builder.pointCount);
      file.builder.points.push3(
        source.finite('Float64'),
        source.finite('Float64'),
        source.finite('Float64'),
      );
    }
  });
}

export function readElements2(file: MshFile): void {
  const count = file.text.integer();
  const groups = [0];
  let [key, tags, run] = [-1, 0, 0];
  let kind: ReturnType<MshFile['cellOf']> | undefined;
  file.numbers((source) => {
    for (let left = source.require(count, 2, 'Int32', 'elements'); left > 0; left--, run--) {
      // Text gives the type and the number of tags for each element, and binary for each run of them.
      const textId = file.binary ? 0 : source.read('Int32');
      while (run <= 0) {
        const next = source.read('Int32');
        if (next !== key) kind = undefined;
        [key, run, tags] = [
          next,
          file.binary ? source.read('Int32') : 1,
          source.require(source.read('Int32'), 1, 'Int32', 'tags'),
        ];
      }
      const id = file.binary ? source.read('Int32') : textId;
      groups[0] = tags > 0 ? source.read('Int32') : 0;
      const entity = tags > 1 ? source.read('Int32') : 0;
      for (let tag = 2; tag < tags; tag++) source.read('Int32');
      file.addElement(source, 'Int32', id, (kind ??= file.cellOf(key)), entity, groups);
    }
  });
}

function list(file: MshFile, source: NumberSource): number[] {
  return Array.from(source.array('Int32', source.read(file.sizeType)));
}

export function readEntities(file: MshFile, partitioned: boolean): void {
  file.numbers((source) => {
    if (partitioned) {
      source.read(file.sizeType);
      source.array('Int32', 2 * source.read(file.sizeType));
    }
    const counts = [0, 1, 2, 3].map(() =>
      source.require(source.read(file.sizeType), 4, 'Int32', 'entities'),
    );
    counts.forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const tag = source.read('Int32');
        // The interface between partitions lies within an entity of higher dimension, and is not in its groups.
        const inherits = !partitioned || source.array('Int32', 2)[0] === dimension;
        if (partitioned) list(file, source);
        source.array('Float64', dimension === 0 && file.version >= 4.1 ? 3 : 6);
        const groups = list(file, source);
        file.entityGroups[file.entities.add(dimension, tag, 0)] = inherits ? groups : [];
        if (dimension > 0) list(file, source);
      }
    });
  });
}

/** Reads the head of $Nodes or $Elements, then calls `block` for each entity's part. */
function readBlocks(
  file: MshFile,
  what: string,
  block: (
    source: NumberSource,
    dimension: number,
    entity: number,
    kind: number,
    count: number,
  ) => void,
): void {
  const recent = file.version >= 4.1;
  file.numbers((source) => {
    const [blocks, total] = source.array(file.sizeType, recent ? 4 : 2);
    source.require(total, 2, 'Int32', what);
    for (let left = source.require(blocks, 4, 'Int32', 'blocks'); left > 0; left--) {
      const [first, second, kind] = source.array('Int32', 3);
      block(
        source,
        recent ? first : second,
        recent ? second : first,
        kind,
        source.require(source.read(file.sizeType), 2, 'Int32', what),
      );
    }
  });
}

export function readNodes4(file: MshFile): void {
  const { builder } = file;
  readBlocks(file, 'nodes', (source, dimension, _, parametric, count) => {
    const first = builder.pointCount;
    // Version 4.1 lists all the tags first, and 4.0 each before its coordinates.
    for (let n = 0; n < count && file.version >= 4.1; n++) {
      file.nameNode(source, source.read(file.sizeType), first + n);
    }
    for (let n = 0; n < count; n++) {
      if (file.version < 4.1) file.nameNode(source, source.read('Int32'), first + n);
      builder.points.push3(
        source.finite('Float64'),
        source.finite('Float64'),
        source.finite('Float64'),
      );
      if (parametric) source.array('Float64', dimension);
    }
  });
}

export function readElements4(file: MshFile): void {
  const type = file.version >= 4.1 ? file.sizeType : 'Int32';
  readBlocks(file, 'elements', (source, dimension, entity, key, count) => {
    const kind = file.cellOf(key);
    const groups = file.entityGroups[file.entities.find(dimension, entity, 0)] ?? [];
    for (let left = count; left > 0; left--) {
      file.addElement(source, type, source.read(type), kind, entity, groups);
    }
  });
}

/** Reads a view. Blocks of one name and step fill one field; what no block covers is NaN. */
export function readData(file: MshFile, onCells: boolean, spend: (bytes: number) => void): void {
  const { text, builder } = file;
  const strings = Array.from(
    { length: text.count('strings', 1) },
    () => (text.more(), text.line().replace(/^"|"$/g, '')),
  );
  for (let left = text.count('real tags', 1); left > 0; left--) text.number();
  const [step = 0, components = 1, count = 0] = Array.from(
    { length: text.count('integer tags', 1) },
    () => text.integer(),
  );
  if (!(components >= 1 && components <= 81)) {
    text.fail(`a view cannot have ${components} components`);
  }
  const name = (strings[0] || 'view') + (step > 0 ? `_step${step}` : '');
  const [fields, ids, rows] = onCells
    ? [builder.cellData, file.elementIds, builder.cellCount]
    : [builder.pointData, file.nodeIds, builder.pointCount];
  let field: DataArray | undefined = fields.find(
    (other) => other.name === name && other.components === components,
  );
  if (!field) {
    spend(8 * rows * components);
    fields.push(
      (field = { name, components, values: new Float64Array(rows * components).fill(NaN) }),
    );
  }
  const { values } = field;
  file.numbers((source) => {
    for (let left = source.require(count, 1 + components, 'Int32', 'values'); left > 0; left--) {
      const id = source.read('Int32');
      const row = ids.find(id);
      if (row < 0) {
        source.fail(`the view names ${onCells ? 'element' : 'node'} ${id}, which is not defined`);
      }
      for (let k = 0; k < components; k++) values[components * row + k] = source.read('Float64');
    }
  });
}

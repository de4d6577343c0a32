import type { DataArray } from '@tetkit/core';
import type { Spend } from '../bytes/inflate.js';
import type { NumberSource } from '../bytes/number-source.js';
import type { Scanner } from '../bytes/scanner.js';
import type { ElementKind, MshFile } from './msh-file.js';

/** The components of a tensor of fourth order; Gmsh's own views have 9 at most. */
const MAX_COMPONENTS = 81;

function readPoint({ builder }: MshFile, source: NumberSource): void {
  builder.points.push3(
    source.finite('Float64'),
    source.finite('Float64'),
    source.finite('Float64'),
  );
}

export function readNodes2(file: MshFile): void {
  const count = file.text.integer();
  file.numbers((source) => {
    for (let left = source.require(count, 4, 'Int32', 'nodes'); left > 0; left--) {
      file.nameNode(source, source.read('Int32'), file.builder.pointCount);
      readPoint(file, source);
    }
  });
}

export function readElements2(file: MshFile): void {
  const count = file.text.integer();
  const groups = [0];
  let key = -1;
  let kind: ElementKind | undefined;
  let tags = 0;
  let leftInRun = 0;
  file.numbers((source) => {
    for (let left = source.require(count, 2, 'Int32', 'elements'); left > 0; left--) {
      // Text gives the type and the number of tags for each element, and binary for each run of them.
      const textId = file.binary ? 0 : source.read('Int32');
      while (leftInRun <= 0) {
        const nextKey = source.read('Int32');
        if (nextKey !== key) kind = undefined;
        key = nextKey;
        leftInRun = file.binary ? source.read('Int32') : 1;
        tags = source.require(source.read('Int32'), 1, 'Int32', 'tags');
      }
      leftInRun--;
      const id = file.binary ? source.read('Int32') : textId;
      // The first tag is the physical group and the second the entity; the rest are about partitions.
      groups[0] = tags > 0 ? source.read('Int32') : 0;
      const entity = tags > 1 ? source.read('Int32') : 0;
      for (let tag = 2; tag < tags; tag++) source.read('Int32');
      kind ??= file.kindOf(key);
      file.addElement(source, 'Int32', id, kind, entity, groups);
    }
  });
}

/** Reads a count, and that many tags. */
function readTags(file: MshFile, source: NumberSource): number[] {
  return Array.from(source.array('Int32', source.read(file.sizeType)));
}

/** Keeps the physical groups of an entity, and skips the rest. */
function readEntity(
  file: MshFile,
  source: NumberSource,
  dimension: number,
  partitioned: boolean,
): void {
  const tag = source.read('Int32');
  let inheritsGroups = true;
  if (partitioned) {
    // The interface between partitions lies within an entity of higher dimension, and is not in its groups.
    const [parentDimension] = source.array('Int32', 2);
    inheritsGroups = parentDimension === dimension;
    readTags(file, source); // Its partitions.
  }
  source.array('Float64', dimension === 0 && file.version >= 4.1 ? 3 : 6); // Its place or box.
  const groups = readTags(file, source);
  file.entityGroups[file.entities.add(dimension, tag, 0)] = inheritsGroups ? groups : [];
  const bounds = dimension > 0 ? readTags(file, source) : [];
  file.hasGeometry ||= bounds.length > 0;
}

export function readEntities(file: MshFile, partitioned: boolean): void {
  file.numbers((source) => {
    if (partitioned) {
      source.read(file.sizeType); // The number of partitions.
      source.array('Int32', 2 * source.read(file.sizeType)); // The ghost entities.
    }
    const counts = [0, 1, 2, 3].map(() =>
      source.require(source.read(file.sizeType), 4, 'Int32', 'entities'),
    );
    for (const [dimension, count] of counts.entries()) {
      for (let n = 0; n < count; n++) readEntity(file, source, dimension, partitioned);
    }
  });
}

/** The head of one entity's part of $Nodes or $Elements. */
interface Block {
  dimension: number;
  entity: number;
  /** The element type, or for nodes whether they have parametric coordinates. */
  type: number;
  count: number;
}

/** Reads the head of $Nodes or $Elements, then calls `read` for each entity's part. */
function readBlocks(
  file: MshFile,
  what: string,
  read: (source: NumberSource, block: Block) => void,
): void {
  const recent = file.version >= 4.1;
  file.numbers((source) => {
    const [blocks, total] = source.array(file.sizeType, recent ? 4 : 2);
    source.require(total, 2, 'Int32', what);
    source.require(blocks, 4, 'Int32', 'blocks');
    for (let n = 0; n < blocks; n++) {
      const [first, second, type] = source.array('Int32', 3);
      const count = source.require(source.read(file.sizeType), 2, 'Int32', what);
      // Version 4.0 has the entity before the dimension.
      const dimension = recent ? first : second;
      const entity = recent ? second : first;
      read(source, { dimension, entity, type, count });
    }
  });
}

export function readNodes4(file: MshFile): void {
  // Version 4.1 lists all the tags first, and 4.0 each before its coordinates.
  const tagsFirst = file.version >= 4.1;
  readBlocks(file, 'nodes', (source, { dimension, type: parametric, count }) => {
    const first = file.builder.pointCount;
    if (tagsFirst) {
      for (let n = 0; n < count; n++) file.nameNode(source, source.read(file.sizeType), first + n);
    }
    for (let n = 0; n < count; n++) {
      if (!tagsFirst) file.nameNode(source, source.read('Int32'), first + n);
      readPoint(file, source);
      if (parametric) source.array('Float64', dimension);
    }
  });
}

export function readElements4(file: MshFile): void {
  const tagType = file.version >= 4.1 ? file.sizeType : 'Int32';
  readBlocks(file, 'elements', (source, { dimension, entity, type, count }) => {
    const kind = file.kindOf(type);
    const groups = file.entityGroups[file.entities.find(dimension, entity, 0)] ?? [];
    for (let left = count; left > 0; left--) {
      file.addElement(source, tagType, source.read(tagType), kind, entity, groups);
    }
  });
}

function readString(text: Scanner): string {
  text.more();
  return text.line().replace(/^"|"$/g, '');
}

/** The string, real and integer tags that begin a view. */
function readViewHead(text: Scanner): { name: string; components: number; count: number } {
  const strings = Array.from({ length: text.count('strings', 1) }, () => readString(text));
  for (let left = text.count('real tags', 1); left > 0; left--) text.number();
  const integers = Array.from({ length: text.count('integer tags', 1) }, () => text.integer());
  const [step = 0, components = 1, count = 0] = integers;
  if (!(components >= 1 && components <= MAX_COMPONENTS)) {
    text.fail(`a view cannot have ${components} components`);
  }
  const name = (strings[0] || 'view') + (step > 0 ? `_step${step}` : '');
  return { name, components, count };
}

/** Reads a view. Blocks of one name and step fill one field; what no block covers is NaN. */
export function readData(file: MshFile, onCells: boolean, spend: Spend): void {
  const { builder } = file;
  const { name, components, count } = readViewHead(file.text);
  const fields = onCells ? builder.cellData : builder.pointData;
  const ids = onCells ? file.elementIds : file.nodeIds;
  const rows = onCells ? builder.cellCount : builder.pointCount;
  let field: DataArray | undefined = fields.find(
    (other) => other.name === name && other.components === components,
  );
  if (!field) {
    spend(8 * rows * components);
    field = { name, components, values: new Float64Array(rows * components).fill(NaN) };
    fields.push(field);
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

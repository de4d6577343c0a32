import { TetkitError, type HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { ByteReader } from '../bytes/byte-reader.js';
import { expansionBudget } from '../bytes/inflate.js';
import { toUtf8 } from '../bytes/text.js';
import { warnDropped } from '../losses.js';
import type { ReadOptions } from '../options.js';
import type { PhysicalName } from './entities.js';
import { MshFile } from './msh-file.js';
import {
  readData,
  readElements2,
  readElements4,
  readEntities,
  readNodes2,
  readNodes4,
} from './read-sections.js';

const DOLLAR = 36;

function readFormat(file: MshFile): void {
  const { text } = file;
  const [version, binary, size] = [text.number(), text.integer(), text.integer()];
  if (!((version >= 2 && version < 3) || (version >= 4 && version < 5))) {
    throw new TetkitError(
      'unsupported',
      `MSH version ${version} is not supported; save the mesh as version 2.2 or 4.1`,
    );
  }
  file.version = version;
  file.sizeType = binary && size === 4 ? 'UInt32' : 'UInt64';
  if (!binary) return;
  const reader = (file.binary = new ByteReader(text.bytes, true));
  file.numbers((source) => (reader.littleEndian = source.read('Int32') === 1));
}

function readNames({ text }: MshFile): PhysicalName[] {
  return Array.from({ length: text.count('names', 3) }, () => {
    const [dimension, label] = [text.integer(), text.integer()];
    if (!(dimension >= 0 && dimension <= 3)) {
      text.fail(`a physical group cannot have the dimension ${dimension}`);
    }
    return { dimension, label: label | 0, name: text.line().replace(/^"|"$/g, '') };
  });
}

function skipSection({ text }: MshFile, name: string): void {
  const start = text.at;
  for (let at = start; (text.at = text.bytes.indexOf(DOLLAR, at)) >= 0; at = text.at + 1) {
    if (text.accept(`$end${name}`)) return;
  }
  text.fail('this section never ends; the file may be truncated', start);
}

/** A cell's first group is its label. A group that is not the first of all its cells becomes a set. */
function assignGroups(file: MshFile, names: PhysicalName[]): void {
  const { builder, entityTags } = file;
  const labels = builder.labels.data.subarray(0, builder.cellCount);
  const extra = file.extraGroups.finish();
  const keyOf = (dimension: number, label: number): number => 4 * label + dimension;
  const nameOf = new Map(
    names.map(({ dimension, label, name }) => [keyOf(dimension, label), name]),
  );
  const sets = new Map<string, Growable<Int32Array>>();
  const setOf = new Map<number, Growable<Int32Array>>();
  for (let at = 0; at < extra.length; at += 2) {
    const key = keyOf(file.dimensionOf(extra[at]), extra[at + 1]);
    const name = nameOf.get(key) ?? `group${extra[at + 1]}`;
    const set = sets.get(name) ?? new Growable(Int32Array);
    sets.set(name, set);
    setOf.set(key, set);
    set.push(extra[at]);
  }
  const onlySets = new Set(setOf.keys());
  for (let cell = 0; cell < labels.length && sets.size > 0; cell++) {
    const key = keyOf(file.dimensionOf(cell), labels[cell]);
    setOf.get(key)?.push(cell);
    onlySets.delete(key);
  }
  for (const [name, set] of sets) builder.cellSets.push({ name, indices: set.finish().sort() });
  for (const { dimension, label, name } of names) {
    if (!onlySets.has(keyOf(dimension, label))) builder.nameLabel(dimension, label, name);
  }

  // With no groups at all, the geometric entities are the only regions that the file has.
  if (names.length > 0 || labels.some((label) => label !== 0)) return;
  const first: number[] = [];
  if (
    labels.some(
      (_, cell) =>
        (first[file.dimensionOf(cell)] ??= entityTags.data[cell]) !== entityTags.data[cell],
    )
  ) {
    labels.set(entityTags.finish());
  }
}

export function readMsh(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const file = new MshFile(toUtf8(bytes), options);
  const { text } = file;
  const spend = expansionBudget(bytes, options);
  const seen = new Set<string>();
  let names: PhysicalName[] = [];
  const readers = new Map(
    Object.entries<() => unknown>({
      meshformat: () => readFormat(file),
      physicalnames: () => (names = names.concat(readNames(file))),
      entities: () => readEntities(file, false),
      partitionedentities: () => readEntities(file, true),
      nodes: () => (file.version < 4 ? readNodes2 : readNodes4)(file),
      elements: () => (file.version < 4 ? readElements2 : readElements4)(file),
      nodedata: () => readData(file, false, spend),
      elementdata: () => readData(file, true, spend),
    }),
  );
  while (text.more()) {
    if (text.bytes[text.at] !== DOLLAR) text.expected('a section such as $Nodes');
    const name = text.word().slice(1).toLowerCase();
    const read = readers.get(name);
    seen.add(name);
    if ((read || name === 'nod') && !seen.has('meshformat')) {
      text.fail('$MeshFormat must come first; only versions 2 and 4 are supported');
    }
    if (!read) skipSection(file, name);
    else {
      read();
      text.expect(`$end${name}`);
    }
  }
  if (!seen.has('nodes') || !seen.has('elements')) {
    text.expected(seen.has('nodes') ? '$Elements' : '$Nodes');
  }
  const lost = ['Periodic', 'ElementNodeData'].filter((name) => seen.has(name.toLowerCase()));
  if (lost.length > 0) warnDropped(options, 'the sections', lost, 'a mesh has no place for them');
  assignGroups(file, names);
  return file.builder.finish();
}

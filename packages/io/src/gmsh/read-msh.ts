import { TetkitError, type HybridMesh } from '@tetkit/core';
import { Growable, MAX_CELL_NODES, mirrorCell } from '@tetkit/core/internal';
import { DOLLAR } from '../bytes/ascii.js';
import { expansionBudget } from '../bytes/inflate.js';
import type { Scanner } from '../bytes/scanner.js';
import { toUtf8 } from '../bytes/text.js';
import { warnDropped } from '../losses.js';
import type { ReadOptions } from '../options.js';
import { markedByLinks } from '../periodic/mark-read.js';
import { readLinks } from '../periodic/msh-links.js';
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

function readNames({ text }: MshFile): PhysicalName[] {
  return Array.from({ length: text.count('names', 3) }, () => {
    const dimension = text.integer();
    const label = text.integer();
    if (!(dimension >= 0 && dimension <= 3)) {
      text.fail(`a physical group cannot have the dimension ${dimension}`);
    }
    return { dimension, label: label | 0, name: text.line().replace(/^"|"$/g, '') };
  });
}

function skipSection({ text }: MshFile, name: string): void {
  const start = text.at;
  const { bytes } = text;
  for (let at = bytes.indexOf(DOLLAR, start); at >= 0; at = bytes.indexOf(DOLLAR, at + 1)) {
    text.at = at;
    if (text.accept(`$end${name}`)) return;
  }
  text.fail('this section never ends; the file may be truncated', start);
}

/** One number for a physical group, whose tag is its own only within its dimension. */
const keyOf = (dimension: number, label: number): number => 4 * label + dimension;

/**
 * The tag -N puts an entity into the group N with its orientation reversed. Lines and faces are turned round, as
 * Gmsh turns them when it saves version 2. But a mesh's own labels may be negative, so a tag that has a name stays, and
 * so does one in a file without geometry, unless N has a name. Returns the cells to turn.
 */
function resolveReversedGroups(file: MshFile, names: PhysicalName[]): number[] {
  const named = new Set(names.map(({ dimension, label }) => keyOf(dimension, label)));
  const isReversed = (cell: number, tag: number): boolean => {
    if (tag >= 0) return false;
    const dimension = file.dimensionOf(cell);
    if (named.has(keyOf(dimension, tag))) return false;
    return file.hasGeometry || named.has(keyOf(dimension, -tag));
  };
  const { data: extra, length } = file.extraGroups;
  for (let at = 0; at < length; at += 2) {
    if (isReversed(extra[at], extra[at + 1])) extra[at + 1] *= -1;
  }
  const { labels, cellCount } = file.builder;
  const toTurn: number[] = [];
  for (let cell = 0; cell < cellCount; cell++) {
    if (!isReversed(cell, labels.data[cell])) continue;
    labels.data[cell] *= -1;
    if (file.dimensionOf(cell) < 3) toTurn.push(cell);
  }
  return toTurn;
}

/** A cell's first group is its label. A group that is not the first of all its cells becomes a set. */
function assignGroups(file: MshFile, names: PhysicalName[]): void {
  const { builder } = file;
  const labels = builder.labels.data.subarray(0, builder.cellCount);
  const extra = file.extraGroups.finish();
  const nameOf = new Map(
    names.map(({ dimension, label, name }) => [keyOf(dimension, label), name]),
  );

  // Groups of one name make one set, whatever their dimensions.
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

  // Such a set also has the cells whose first group it is. If there are none, it names no label.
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
}

/** With no groups at all, the geometric entities are the only regions that the file has. */
function labelByEntities(file: MshFile): void {
  const { builder, entityTags } = file;
  const labels = builder.labels.data.subarray(0, builder.cellCount);
  if (labels.some((label) => label !== 0)) return;
  // Labels would say nothing unless some dimension has two entities.
  const firstTag: number[] = [];
  for (let cell = 0; cell < labels.length; cell++) {
    const dimension = file.dimensionOf(cell);
    firstTag[dimension] ??= entityTags.data[cell];
    if (firstTag[dimension] === entityTags.data[cell]) continue;
    labels.set(entityTags.finish());
    return;
  }
}

/** Fluent's sections are numbers in parentheses. */
function refuseFluent(text: Scanner): void {
  if (!text.more() || String.fromCharCode(text.bytes[text.at]) !== '(') return;
  throw new TetkitError(
    'unsupported',
    "the file is in Fluent's format, which shares the extension .msh with Gmsh's; export the mesh as Abaqus input or VTK",
  );
}

export function readMsh(bytes: Uint8Array, options: ReadOptions): HybridMesh {
  const file = new MshFile(toUtf8(bytes), options);
  const { text } = file;
  refuseFluent(text);
  const spend = expansionBudget(bytes, options);
  const seen = new Set<string>();
  let names: PhysicalName[] = [];
  let links: number[][] = [];
  const readers = new Map(
    Object.entries<() => unknown>({
      meshformat: () => file.readFormat(),
      physicalnames: () => {
        names = names.concat(readNames(file));
      },
      entities: () => readEntities(file, false),
      partitionedentities: () => readEntities(file, true),
      nodes: () => (file.version < 4 ? readNodes2 : readNodes4)(file),
      elements: () => (file.version < 4 ? readElements2 : readElements4)(file),
      periodic: () => {
        links = links.concat(readLinks(file));
      },
      nodedata: () => readData(file, false, spend),
      elementdata: () => readData(file, true, spend),
    }),
  );
  while (text.more()) {
    if (text.bytes[text.at] !== DOLLAR) text.expected('a section such as $Nodes');
    const name = text.word().slice(1).toLowerCase();
    // Version 4.0 has links of another form.
    const read = name === 'periodic' && file.version === 4 ? undefined : readers.get(name);
    seen.add(name);
    // $NOD begins a file of version 1.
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
  const toTurn = resolveReversedGroups(file, names);
  assignGroups(file, names);
  if (names.length === 0) labelByEntities(file);
  const mesh = file.builder.finish();
  const scratch = new Int32Array(MAX_CELL_NODES);
  for (const cell of toTurn) mirrorCell(mesh, cell, scratch);
  const pairs = links.map((tags) => tags.map((tag) => file.nodeIds.find(tag)));
  const periodic = pairs.length > 0 ? markedByLinks(mesh, pairs) : undefined;
  if (periodic) seen.delete('periodic');
  const lost = ['Periodic', 'ElementNodeData'].filter((name) => seen.has(name.toLowerCase()));
  if (lost.length > 0) warnDropped(options, 'the sections', lost, 'a mesh has no place for them');
  return periodic ?? mesh;
}

import { cellShape, TetkitError } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import { COMMA, PLUS, ZERO } from '../bytes/ascii.js';
import { quote } from '../bytes/errors.js';
import type { ForeignCell } from '../node-orders.js';
import { cellOfElement, isShapeless } from './abaqus-cells.js';
import type { Deck } from './deck.js';
import type { Block } from './keyword-blocks.js';
import type { Group, Kind, Scope } from './model.js';

/** A line that has this many entries, and ends in a comma, goes on in the next. */
const MAX_ENTRIES = 16;

/** The set that the NSET= or ELSET= of a block adds its nodes or elements to. */
function ownSet({ model }: Deck, block: Block, scope: Scope, kind: Kind): Group | undefined {
  const name = block.parameters.get(kind === 'node' ? 'nset' : 'elset');
  return name ? model.setsOf(kind).open(scope.qualify(kind, name)) : undefined;
}

export function readNodes(deck: Deck, block: Block, scope: Scope): void {
  if (block.parameters.get('system')?.toUpperCase().match(/^[CS]/)) {
    deck.refuse(block, '*NODE in other than Cartesian coordinates');
  }
  const { text } = deck;
  const { builder } = deck.model;
  const set = ownSet(deck, block, scope, 'node');
  const point = new Float64Array(3);
  for (; text.more(); text.skipLine()) {
    const id = text.integer();
    if (!scope.ids.node.add(id, builder.pointCount)) text.fail(`node ${id} is defined twice`);
    set?.members.push(builder.pointCount);
    deck.readFields(point);
    builder.points.push3(point[0], point[1], point[2]);
  }
}

/** The index of a node that has the name of an instance before its number, as in an assembly; or -1. */
function readNamedNode(deck: Deck, outer: Scope): number {
  const { scope, name } = deck.resolve(outer, deck.readName());
  return /^\d+$/.test(name) ? scope.ids.node.find(Number(name)) : -1;
}

/** The index of the node that the scanner is on. */
function readNode(deck: Deck, scope: Scope, element: number): number {
  const { text } = deck;
  const start = text.at;
  const isNumber = text.bytes[start] >= PLUS && text.bytes[start] <= ZERO + 9;
  const index = isNumber ? scope.ids.node.find(text.integer()) : readNamedNode(deck, scope);
  if (index >= 0) return index;
  text.at = start;
  return text.fail(`element ${element} names node ${quote(deck.readName())}, which is not defined`);
}

/** Whether the line has two more words, as a connector has unless one of its ends is the ground. */
function hasTwoEnds(deck: Deck): boolean {
  const { text } = deck;
  const start = text.at;
  let ends = 0;
  while (ends < 2 && text.moreOnLine() && deck.readName() !== '0') ends++;
  text.at = start;
  return ends === 2;
}

/** Reads the nodes of an element into `nodes`, in our order. They may go on over several lines. */
function readElement(
  deck: Deck,
  scope: Scope,
  id: number,
  { type, toFile }: ForeignCell<string>,
  nodes: Int32Array,
): void {
  const { text } = deck;
  let isContinued = false;
  for (const to of toFile) {
    if (!text.moreOnLine()) {
      isContinued = true;
      if (!text.more()) text.expected('a node');
    }
    nodes[to] = readNode(deck, scope, id);
  }
  if (!text.moreOnLine()) return;
  // A beam may have one more node, to orient it.
  const mayHaveMore = !isContinued && cellShape(type).dimension < 2;
  if (mayHaveMore || text.integer() === 0) return;
  // An element with too few nodes has taken the next one's number for a node.
  if (isContinued) text.fail(`element ${id} does not have the ${toFile.length} nodes of its type`);
  deck.overlong.push(id);
  let entries = toFile.length + 2;
  for (; text.moreOnLine(); text.skipWord()) entries++;
  if (entries === MAX_ENTRIES && text.bytes[text.at - 1] === COMMA) text.skipLine();
}

export function readElements(deck: Deck, block: Block, scope: Scope): void {
  const { text, model } = deck;
  const { builder } = model;
  const type = block.parameters.get('type')?.toUpperCase() ?? '';
  const cell = cellOfElement(type);
  if (!cell && !isShapeless(type)) {
    throw new TetkitError(
      'unsupported',
      `line ${text.lineOf()}: cell ${builder.cellCount} has the element type ${quote(type)}, which is not supported`,
    );
  }
  const set = ownSet(deck, block, scope, 'element');
  const first = builder.cellCount;
  const nodes = new Int32Array(cell?.toFile.length ?? 0);
  const isConnector = type.startsWith('CONN');
  for (; text.more(); text.skipLine()) {
    const id = text.integer();
    if (!cell || (isConnector && !hasTwoEnds(deck))) {
      scope.leftOut.add(id);
      deck.leftOut.set(type, (deck.leftOut.get(type) ?? 0) + 1);
      if (set) set.isPartial = true;
      continue;
    }
    const isNew = scope.ids.element.add(id, builder.cellCount);
    if (!isNew) text.fail(`element ${id} is defined twice`);
    readElement(deck, scope, id, cell, nodes);
    builder.nodes.append(nodes);
    builder.endCell(cell.type);
  }
  if (!set || !cell) return;
  const cells = sequence(builder.cellCount - first).map((n) => first + n);
  set.members.append(cells);
  const { dimension } = cellShape(cell.type);
  model.blocks.push({ name: set.name, dimension, cells, comment: block.comment, set });
}

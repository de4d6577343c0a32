import { cellShape } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { quote } from '../bytes/errors.js';
import type { Scanner } from '../bytes/scanner.js';
import { facesOfSides } from './abaqus-cells.js';
import type { Deck } from './deck.js';
import type { Block } from './keyword-blocks.js';
import { membersOf, type Group, type Kind, type Scope } from './model.js';

// Sets of sets let a short file stand for a huge mesh, so what they add counts as expansion.
/** The cost of a member of a set. */
const INDEX_BYTES = 4;
/** About what a face cell takes: its nodes, type, offset and label. */
const FACE_BYTES = 32;

/** The index of a node or element, as a list; that is empty for an element that was left out. */
function memberWithId({ text }: Deck, scope: Scope, kind: Kind, id: number): number[] {
  const index = scope.ids[kind].find(id);
  if (index >= 0) return [index];
  return kind === 'element' && scope.leftOut.has(id) ? [] : text.fail(`there is no ${kind} ${id}`);
}

/** The members that the next word stands for: a number, a set, or either after the name of an instance. */
function readMembers(deck: Deck, outer: Scope, kind: Kind): ArrayLike<number> {
  const { text } = deck;
  if (text.atNumber()) return memberWithId(deck, outer, kind, text.integer());
  const word = deck.readName();
  const set = deck.findSet(outer, kind, word);
  if (set) {
    deck.spend(INDEX_BYTES * set.members.length);
    return membersOf(set);
  }
  const { scope, name } = deck.resolve(outer, word);
  if (!/^\d+$/.test(name)) text.fail(`there is no set ${quote(word)}`);
  return memberWithId(deck, scope, kind, Number(name));
}

/** Reads a first number, a last one and a step. A range may span numbers that are not used. */
function readRange({ text, spend }: Deck, scope: Scope, kind: Kind, { members }: Group): void {
  const first = text.integer();
  const last = text.integer();
  const step = text.moreOnLine() ? text.integer() : 1;
  if (step < 1 || last < first) {
    text.fail(`cannot count from ${first} to ${last} in steps of ${step}`);
  }
  spend((INDEX_BYTES * (last - first)) / step);
  for (let id = first; id <= last; id += step) {
    const index = scope.ids[kind].find(id);
    if (index >= 0) members.push(index);
  }
}

function addNodesOf({ model, spend }: Deck, elements: Group, { members }: Group): void {
  const { offsets, nodes } = model.builder;
  for (const cell of membersOf(elements)) {
    const own = nodes.data.subarray(offsets.data[cell], offsets.data[cell + 1]);
    spend(INDEX_BYTES * own.length);
    members.append(own);
  }
}

/** Reads *NSET or *ELSET. */
export function readSet(deck: Deck, block: Block, outer: Scope): void {
  const { keyword, parameters } = block;
  const kind = keyword === 'nset' ? 'node' : 'element';
  const scope = deck.scopeOf(block, outer);
  const set = deck.model.setsOf(kind).open(outer.qualify(kind, deck.required(block, keyword)));
  const source = kind === 'node' && parameters.get('elset');
  if (source) {
    const elements = deck.findSet(scope, 'element', source);
    addNodesOf(deck, elements ?? deck.fail(block, `there is no set ${quote(source)}`), set);
  }
  while (deck.text.more()) {
    if (parameters.has('generate')) readRange(deck, scope, kind, set);
    else set.members.append(readMembers(deck, scope, kind));
    set.isPartial ||= kind === 'element' && deck.leftOut.size > 0;
  }
}

/** A section gives its elements their material. Those of shells and gaskets count only on solid cells. */
export function readSection(deck: Deck, { keyword, parameters }: Block, scope: Scope): void {
  const setName = parameters.get('elset');
  const name = parameters.get('material');
  if (!setName || !name) return;
  const of = deck.findSet(scope, 'element', setName);
  if (!of) deck.missingSets.push(setName);
  if (!of?.members.length) return;
  const { dimension } = cellShape(deck.model.builder.types.data[of.members.data[0]]);
  if (keyword !== 'solidsection' && dimension < 3) return;
  deck.spend(INDEX_BYTES * of.members.length);
  deck.model.sections.push({ name, dimension, of });
}

/** The number of the side S1, S2, … that comes next on the line, or 0. */
function readSide(text: Scanner): number {
  if (!text.moreOnLine()) return 0;
  return Number(/^s(\d)$/i.exec(text.word())?.[1] ?? 0);
}

/** Sides of solids become face cells; a surface of nodes, or of whole elements, becomes a set. */
export function readSurface(deck: Deck, block: Block, outer: Scope): void {
  const { text, model } = deck;
  const { parameters, comment } = block;
  const ownName = deck.required(block, 'name');
  const name = outer.qualify('surface', ownName);
  const kind = parameters.get('type')?.toLowerCase() ?? 'element';
  const isListed = !parameters.has('combine') && !parameters.has('crop');
  if (!isListed || (kind !== 'element' && kind !== 'node')) {
    deck.lostSurfaces.add(name);
    return;
  }
  const scope = deck.scopeOf(block, outer);
  const faces = new Growable(Int32Array);
  for (; text.more(); text.skipLine()) {
    const members = Int32Array.from(readMembers(deck, scope, kind));
    const side = kind === 'element' ? readSide(text) : 0;
    for (const member of members) {
      const type = model.builder.types.data[member];
      const isSolid = kind === 'element' && cellShape(type).dimension === 3;
      if (side === 0 || !isSolid) {
        // Abaqus would find the free faces of a solid that is given no side.
        if (isSolid) deck.lostSurfaces.add(name);
        model.setsOf(kind).open(name).members.push(member);
        continue;
      }
      deck.spend(FACE_BYTES);
      const face = facesOfSides(type)[side - 1] ?? text.fail(`the element has no side S${side}`);
      faces.push(model.addFace(member, face));
    }
  }
  if (faces.length > 0) model.surfaces.push({ name, dimension: 2, cells: faces.finish(), comment });
}

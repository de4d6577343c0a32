import { cellShape, TetkitError, type HybridMesh } from '@tetkit/core';
import { Growable, sequence } from '@tetkit/core/internal';
import { badFile, quote } from '../bytes/errors.js';
import { expansionBudget, type Spend } from '../bytes/inflate.js';
import { Scanner } from '../bytes/scanner.js';
import type { ReadOptions } from '../options.js';
import { cellOfElement, facesOfSides } from './abaqus-cells.js';
import { expandIncludes, type Block } from './keyword-blocks.js';
import { membersOf, Model, newScope, type Group, type Groups, type Scope } from './model.js';
import { placeInstance } from './place-instance.js';

/** Keywords that make or move nodes and elements; to skip one would give a wrong mesh. */
const GENERATORS = /^(ngen|nfill|ncopy|nmap|elgen|elcopy|system|import)$/;

// Instances and sets of sets let a short file stand for a huge mesh, so what they add counts as expansion.
/** The cost of reading a block again, besides its text, so that empty ones are not free. */
const BLOCK_OVERHEAD_BYTES = 256;
/** The cost of a member of a set. */
const INDEX_BYTES = 4;
/** About what a face cell takes: its nodes, type, offset and label. */
const FACE_BYTES = 32;

/** A quoted name is followed no further than this; Abaqus allows 80 characters. */
const MAX_NAME_LENGTH = 200;

/** What a set is made of. */
type Kind = 'node' | 'element';

const idsOf = (scope: Scope, kind: Kind): Scope['nodes'] =>
  kind === 'node' ? scope.nodes : scope.elements;

/** A word, or the words within a pair of quotes. */
function readName(text: Scanner): string {
  let name = text.word();
  while (name.startsWith('"') && !/.+"$/.test(name) && name.length < MAX_NAME_LENGTH) {
    if (!text.moreOnLine()) break;
    name += ` ${text.word()}`;
  }
  return name.replaceAll('"', '');
}

/** The number of the side S1, S2, … that comes next on the line, or 0. */
function readSide(text: Scanner): number {
  if (!text.moreOnLine()) return 0;
  return Number(/^s(\d)$/i.exec(text.word())?.[1] ?? 0);
}

class InpReader {
  readonly model = new Model();
  private readonly text: Scanner;
  private readonly spend: Spend;
  private readonly top = newScope('');
  private readonly instances = new Map<string, Scope>();

  constructor(bytes: Uint8Array, spend: Spend) {
    this.text = new Scanner(bytes, { comment: '*', separators: ',' });
    this.spend = spend;
  }

  /** Reads the blocks in turn. Those of a part are put by, and read once for each of its instances. */
  readAll(blocks: Block[]): void {
    const parts = new Map<string, Block[]>();
    const several = blocks.filter(({ keyword }) => keyword === 'instance').length > 1;
    for (let at = 0; at < blocks.length; at++) {
      const block = blocks[at];
      if (block.keyword !== 'part' && block.keyword !== 'instance') {
        this.read(block, this.top);
        continue;
      }
      const end = this.findEnd(blocks, at);
      const name = block.parameters.get('name') ?? '';
      const own = blocks.slice(at + 1, end);
      if (block.keyword === 'part') parts.set(name.toLowerCase(), own);
      else {
        const part = parts.get(block.parameters.get('part')?.toLowerCase() ?? '') ?? [];
        this.instantiate(name, [...part, ...own], several, block);
      }
      at = end;
    }
    // A file of parts with no assembly means each part once.
    if (this.instances.size === 0) {
      for (const [name, own] of parts) this.instantiate(name, own, parts.size > 1);
    }
  }

  /** The *END PART or *END INSTANCE that closes the block `first`. */
  private findEnd(blocks: Block[], first: number): number {
    const { keyword, start } = blocks[first];
    for (let at = first; at < blocks.length; at++) {
      if (blocks[at].keyword === `end${keyword}`) return at;
    }
    return this.text.fail(`this ${keyword} never ends; the file may be truncated`, start - 1);
  }

  private instantiate(name: string, blocks: Block[], prefixed: boolean, placement?: Block): void {
    const scope = newScope(prefixed ? `${name}.` : '');
    this.instances.set(name.toLowerCase(), scope);
    const { points } = this.model.builder;
    const first = points.length;
    for (const block of blocks) {
      this.spend(block.end - block.start + BLOCK_OVERHEAD_BYTES);
      this.read(block, scope);
    }
    if (!placement) return;
    const text = this.text.select(placement.start, placement.end);
    const numbers: number[] = [];
    while (text.more()) numbers.push(text.finite());
    if (numbers.length > 0) placeInstance(points.data.subarray(first, points.length), numbers);
  }

  private read(block: Block, outer: Scope): void {
    const { keyword, parameters } = block;
    const text = this.text.select(block.start, block.end);
    const scope = this.instances.get(parameters.get('instance')?.toLowerCase() ?? '') ?? outer;
    const named = (parameter: string): string | undefined =>
      parameters.get(parameter) && outer.prefix + parameters.get(parameter);
    switch (keyword) {
      case 'node':
        return this.readNodes(block, scope, named('nset'));
      case 'element':
        return this.readElements(block, scope, named('elset'));
      case 'nset':
        return this.readSet(block, scope, 'node', named('nset') ?? text.fail('*NSET needs NSET='));
      case 'elset':
        return this.readSet(
          block,
          scope,
          'element',
          named('elset') ?? text.fail('*ELSET needs ELSET='),
        );
      case 'surface':
        return this.readSurface(block, scope, named('name') ?? text.fail('*SURFACE needs NAME='));
      case 'solidsection':
        return this.readSection(named('elset'), parameters.get('material'));
    }
    // A *SYSTEM without data only goes back to the global axes.
    if (keyword === 'system' && !text.more()) return;
    if (GENERATORS.test(keyword)) this.refuse(`*${keyword.toUpperCase()}`, block);
  }

  private refuse(what: string, block: Block): never {
    throw new TetkitError(
      'unsupported',
      `line ${this.text.lineOf(block.start - 1)}: ${what} is not supported; export the mesh with every node and element listed`,
    );
  }

  private readNodes(block: Block, scope: Scope, setName?: string): void {
    if (block.parameters.get('system')?.toUpperCase().match(/^[CS]/)) {
      this.refuse('*NODE in other than Cartesian coordinates', block);
    }
    const { text, model } = this;
    const set = setName ? model.nodeSets.open(setName) : undefined;
    for (; text.more(); text.skipLine()) {
      const id = text.integer();
      if (!scope.nodes.add(id, model.builder.pointCount)) text.fail(`node ${id} is defined twice`);
      set?.members.push(model.builder.pointCount);
      model.builder.points.push3(
        text.requireOnLine('a coordinate').finite(),
        text.moreOnLine() ? text.finite() : 0,
        text.moreOnLine() ? text.finite() : 0,
      );
    }
  }

  private readElements({ parameters, comment }: Block, scope: Scope, setName?: string): void {
    const { text, model } = this;
    const { builder } = model;
    const cell = cellOfElement(parameters.get('type') ?? '');
    if (!cell) {
      throw new TetkitError(
        'unsupported',
        `line ${text.lineOf()}: cell ${builder.cellCount} has the element type ${quote(parameters.get('type') ?? '')}, which is not supported`,
      );
    }
    const first = builder.cellCount;
    const nodes = new Int32Array(cell.toFile.length);
    for (; text.more(); text.skipLine()) {
      const id = text.integer();
      if (!scope.elements.add(id, builder.cellCount)) text.fail(`element ${id} is defined twice`);
      for (let k = 0; k < nodes.length; k++) {
        const node = text.integer();
        const index = scope.nodes.find(node);
        if (index < 0) text.fail(`element ${id} names node ${node}, which is not defined`);
        nodes[cell.toFile[k]] = index;
      }
      builder.nodes.append(nodes);
      builder.endCell(cell.type);
    }
    if (!setName) return;
    const cells = sequence(builder.cellCount - first).map((n) => first + n);
    const set = model.elementSets.open(setName);
    set.members.append(cells);
    model.blocks.push({
      name: set.name,
      dimension: cellShape(cell.type).dimension,
      cells,
      comment,
      set,
    });
  }

  private setsOf(kind: Kind): Groups {
    return kind === 'node' ? this.model.nodeSets : this.model.elementSets;
  }

  private indexOf(scope: Scope, kind: Kind, id: number): number {
    const index = idsOf(scope, kind).find(id);
    if (index < 0) this.text.fail(`there is no ${kind} ${id}`);
    return index;
  }

  /** The members that the next word stands for: a number, a set, or either after the name of an instance. */
  private readMembers(outer: Scope, kind: Kind): ArrayLike<number> {
    const { text } = this;
    if (text.atNumber()) return [this.indexOf(outer, kind, text.integer())];
    const word = readName(text);
    const dot = word.indexOf('.');
    const instance = this.instances.get(word.slice(0, Math.max(dot, 0)).toLowerCase());
    const scope = instance ?? outer;
    const name = instance ? word.slice(dot + 1) : word;
    const set = this.setsOf(kind).find(scope.prefix + name) ?? this.setsOf(kind).find(name);
    if (set) {
      this.spend(INDEX_BYTES * set.members.length);
      return membersOf(set);
    }
    if (!/^\d+$/.test(name)) text.fail(`there is no set ${quote(name)}`);
    return [this.indexOf(scope, kind, Number(name))];
  }

  private readSet({ parameters }: Block, scope: Scope, kind: Kind, name: string): void {
    const set = this.setsOf(kind).open(name);
    if (kind === 'node') {
      const elements = this.model.elementSets.find(scope.prefix + (parameters.get('elset') ?? ''));
      if (elements) this.addNodesOf(elements, set);
    }
    while (this.text.more()) {
      if (parameters.has('generate')) this.readRange(scope, kind, set);
      else set.members.append(this.readMembers(scope, kind));
    }
  }

  private addNodesOf(elements: Group, { members }: Group): void {
    const { offsets, nodes } = this.model.builder;
    for (const cell of membersOf(elements)) {
      const own = nodes.data.subarray(offsets.data[cell], offsets.data[cell + 1]);
      this.spend(INDEX_BYTES * own.length);
      members.append(own);
    }
  }

  /** Reads a first number, a last one and a step. A range may span numbers that are not used. */
  private readRange(scope: Scope, kind: Kind, { members }: Group): void {
    const { text } = this;
    const first = text.integer();
    const last = text.integer();
    const step = text.moreOnLine() ? text.integer() : 1;
    if (step < 1 || last < first) {
      text.fail(`cannot count from ${first} to ${last} in steps of ${step}`);
    }
    this.spend((INDEX_BYTES * (last - first)) / step);
    const ids = idsOf(scope, kind);
    for (let id = first; id <= last; id += step) {
      const index = ids.find(id);
      if (index >= 0) members.push(index);
    }
  }

  private readSection(setName?: string, material?: string): void {
    const of = this.model.elementSets.find(setName ?? '');
    if (of && material && of.members.length > 0) {
      this.spend(INDEX_BYTES * of.members.length);
      this.model.sections.push({
        name: material,
        dimension: cellShape(this.model.builder.types.data[of.members.data[0]]).dimension,
        of,
      });
    }
  }

  /** Sides of solids become face cells; a surface of nodes, or of whole elements, becomes a set. */
  private readSurface({ parameters, comment }: Block, scope: Scope, name: string): void {
    const { text, model } = this;
    const kind = parameters.get('type')?.toLowerCase() ?? 'element';
    if (kind !== 'element' && kind !== 'node') return;
    if (parameters.has('combine') || parameters.has('crop')) return;
    const faces = new Growable(Int32Array);
    for (; text.more(); text.skipLine()) {
      const members = Int32Array.from(this.readMembers(scope, kind));
      const side = kind === 'element' ? readSide(text) : 0;
      for (const member of members) {
        const type = model.builder.types.data[member];
        if (side === 0 || cellShape(type).dimension < 3) {
          this.setsOf(kind).open(name).members.push(member);
          continue;
        }
        this.spend(FACE_BYTES);
        const face = facesOfSides(type)[side - 1] ?? text.fail(`the element has no side S${side}`);
        faces.push(model.addFace(member, face));
      }
    }
    if (faces.length > 0) {
      model.surfaces.push({ name, dimension: 2, cells: faces.finish(), comment });
    }
  }
}

export function readInp(file: Uint8Array, options: ReadOptions): HybridMesh {
  const spend = expansionBudget(file, options);
  const { bytes, blocks } = expandIncludes(file, options, spend);
  const reader = new InpReader(bytes, expansionBudget(bytes, options));
  reader.readAll(blocks);
  if (reader.model.builder.pointCount === 0) {
    throw badFile('the file has no *NODE; is it really an Abaqus input file?');
  }
  return reader.model.finish();
}

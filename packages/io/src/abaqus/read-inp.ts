import { cellShape, TetkitError, type HybridMesh } from '@tetkit/core';
import { cos, Growable, sequence, sin } from '@tetkit/core/internal';
import { badFile, quote } from '../bytes/errors.js';
import { expansionBudget } from '../bytes/inflate.js';
import { Scanner } from '../bytes/scanner.js';
import type { ReadOptions } from '../options.js';
import { cellOfElement, facesOfSides } from './abaqus-cells.js';
import { expandIncludes, type Block } from './keyword-blocks.js';
import { membersOf, Model, newScope, type Group, type Scope } from './model.js';

/** Keywords that make or move nodes and elements; to skip one would give a wrong mesh. */
const GENERATORS = /^(ngen|nfill|ncopy|nmap|elgen|elcopy|system|import)$/;
const ON_NODES = 0;
const ON_ELEMENTS = 1;

class InpReader {
  readonly model = new Model();
  private readonly text: Scanner;
  private readonly spend: (bytes: number) => void;
  private readonly top = newScope('');
  private readonly instances = new Map<string, Scope>();
  private readonly sides: number[][] = [];

  constructor(bytes: Uint8Array, spend: (bytes: number) => void) {
    this.text = new Scanner(bytes, { comment: '*', separators: ',' });
    this.spend = spend;
  }

  readAll(blocks: Block[]): void {
    const parts = new Map<string, Block[]>();
    const several = blocks.filter(({ keyword }) => keyword === 'instance').length > 1;
    for (let at = 0; at < blocks.length; at++) {
      const block = blocks[at];
      if (block.keyword !== 'part' && block.keyword !== 'instance') {
        this.read(block, this.top);
        continue;
      }
      const first = at + 1;
      while (at < blocks.length && blocks[at].keyword !== `end${block.keyword}`) at++;
      if (at === blocks.length) {
        this.text.fail(
          `this ${block.keyword} never ends; the file may be truncated`,
          block.start - 1,
        );
      }
      const name = block.parameters.get('name') ?? '';
      const own = blocks.slice(first, at);
      if (block.keyword === 'part') parts.set(name.toLowerCase(), own);
      else {
        this.instantiate(
          block,
          name,
          [...(parts.get(block.parameters.get('part')?.toLowerCase() ?? '') ?? []), ...own],
          several,
        );
      }
    }
    // A file of parts with no assembly means each part once.
    if (this.instances.size === 0) {
      for (const [name, own] of parts) this.instantiate(undefined, name, own, parts.size > 1);
    }
  }

  private instantiate(
    placement: Block | undefined,
    name: string,
    blocks: Block[],
    prefixed: boolean,
  ): void {
    const scope = newScope(prefixed ? `${name}.` : '');
    this.instances.set(name.toLowerCase(), scope);
    const { points } = this.model.builder;
    const first = points.length;
    for (const block of blocks) {
      this.spend(block.end - block.start + 256);
      this.read(block, scope);
    }
    const numbers: number[] = [];
    if (placement) for (this.open(placement); this.text.more();) numbers.push(this.text.finite());
    if (numbers.length > 0) place(points.data.subarray(first, points.length), numbers);
  }

  private open({ start, end }: Block): Scanner {
    return Object.assign(this.text, { at: start, end });
  }

  private read(block: Block, outer: Scope): void {
    const { keyword, parameters } = block;
    const text = this.open(block);
    const scope = this.instances.get(parameters.get('instance')?.toLowerCase() ?? '') ?? outer;
    const named = (parameter: string): string | undefined =>
      parameters.get(parameter) && outer.prefix + parameters.get(parameter);
    if (keyword === 'node' && parameters.get('system')?.toUpperCase().match(/^[CS]/)) {
      this.refuse('*NODE in other than Cartesian coordinates', block);
    } else if (keyword === 'node') this.readNodes(scope, named('nset'));
    else if (keyword === 'element') this.readElements(block, scope, named('elset'));
    else if (keyword === 'nset') {
      this.readSet(
        block,
        scope,
        ON_NODES,
        this.model.nodeSets.open(named('nset') ?? text.fail('*NSET needs NSET=')),
      );
    } else if (keyword === 'elset') {
      this.readSet(
        block,
        scope,
        ON_ELEMENTS,
        this.model.elementSets.open(named('elset') ?? text.fail('*ELSET needs ELSET=')),
      );
    } else if (keyword === 'surface') {
      this.readSurface(block, scope, named('name') ?? text.fail('*SURFACE needs NAME='));
    } else if (keyword === 'solidsection') {
      this.readSection(named('elset'), parameters.get('material'));
    } else if (GENERATORS.test(keyword) && (keyword !== 'system' || text.more())) {
      this.refuse(`*${keyword.toUpperCase()}`, block);
    }
  }

  private refuse(what: string, block: Block): never {
    throw new TetkitError(
      'unsupported',
      `line ${this.text.lineOf(block.start - 1)}: ${what} is not supported; export the mesh with every node and element listed`,
    );
  }

  private readNodes(scope: Scope, setName?: string): void {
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
        if ((nodes[cell.toFile[k]] = scope.nodes.find(node)) < 0) {
          text.fail(`element ${id} names node ${node}, which is not defined`);
        }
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

  /** The members that the next word stands for: a number, a set, or either after the name of an instance. */
  private members(outer: Scope, kind: number): ArrayLike<number> {
    const { text, model } = this;
    let [scope, id] = [outer, text.atNumber() ? text.integer() : NaN];
    if (Number.isNaN(id)) {
      let word = text.word();
      while (word.startsWith('"') && !/.+"$/.test(word) && word.length < 200 && text.moreOnLine()) {
        word += ` ${text.word()}`;
      }
      word = word.replaceAll('"', '');
      const dot = word.indexOf('.');
      const instance = this.instances.get(word.slice(0, Math.max(dot, 0)).toLowerCase());
      if (instance) [scope, word] = [instance, word.slice(dot + 1)];
      const sets = kind === ON_NODES ? model.nodeSets : model.elementSets;
      const set = sets.find(scope.prefix + word) ?? sets.find(word);
      if (set) return (this.spend(4 * set.members.length), membersOf(set));
      if (!/^\d+$/.test(word)) text.fail(`there is no set ${quote(word)}`);
      id = Number(word);
    }
    const index = (kind === ON_NODES ? scope.nodes : scope.elements).find(id);
    return index >= 0
      ? [index]
      : text.fail(`there is no ${kind === ON_NODES ? 'node' : 'element'} ${id}`);
  }

  private readSet({ parameters }: Block, scope: Scope, kind: number, { members }: Group): void {
    const { text, model } = this;
    const { offsets, nodes } = model.builder;
    const ofElements =
      kind === ON_NODES && model.elementSets.find(scope.prefix + (parameters.get('elset') ?? ''));
    for (const cell of ofElements ? membersOf(ofElements) : []) {
      this.spend(4 * (offsets.data[cell + 1] - offsets.data[cell]));
      members.append(nodes.data.subarray(offsets.data[cell], offsets.data[cell + 1]));
    }
    while (text.more() && !parameters.has('generate')) members.append(this.members(scope, kind));
    while (text.more()) {
      const [first, last, step] = [
        text.integer(),
        text.integer(),
        text.moreOnLine() ? text.integer() : 1,
      ];
      if (step < 1 || last < first) {
        text.fail(`cannot count from ${first} to ${last} in steps of ${step}`);
      }
      this.spend((4 * (last - first)) / step);
      // A range may span numbers that are not used.
      for (let id = first; id <= last; id += step) {
        const index = (kind === ON_NODES ? scope.nodes : scope.elements).find(id);
        if (index >= 0) members.push(index);
      }
    }
  }

  private readSection(setName?: string, material?: string): void {
    const of = this.model.elementSets.find(setName ?? '');
    if (of && material && of.members.length > 0) {
      this.spend(4 * of.members.length);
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
    const type = parameters.get('type')?.toLowerCase() ?? 'element';
    if (
      (type !== 'element' && type !== 'node') ||
      parameters.has('combine') ||
      parameters.has('crop')
    ) {
      return;
    }
    const faces = new Growable(Int32Array);
    for (; text.more(); text.skipLine()) {
      const cells = Int32Array.from(this.members(scope, type === 'node' ? ON_NODES : ON_ELEMENTS));
      const side = Number(
        /^s(\d)$/i.exec(type === 'element' && text.moreOnLine() ? text.word() : '')?.[1],
      );
      for (const cell of cells) {
        const cellType = model.builder.types.data[cell];
        if (!side || cellShape(cellType).dimension < 3) {
          (type === 'node' ? model.nodeSets : model.elementSets).open(name).members.push(cell);
          continue;
        }
        this.spend(32);
        faces.push(
          model.addFace(
            cell,
            (this.sides[cellType] ??= facesOfSides(cellType))[side - 1] ??
              text.fail(`the element has no side S${side}`),
          ),
        );
      }
    }
    if (faces.length > 0) {
      model.surfaces.push({ name, dimension: 2, cells: faces.finish(), comment });
    }
  }
}

/** Moves an instance by a translation, then turns it about the axis through two points by some degrees. */
function place(points: Float64Array, numbers: number[]): void {
  const [shift, from, to] = [0, 3, 6].map((at) => [0, 1, 2].map((k) => numbers[at + k] ?? 0));
  const length = Math.sqrt(to.reduce((sum, x, k) => sum + (x - from[k]) * (x - from[k]), 0));
  const angle = length > 0 ? ((numbers[9] ?? 0) * Math.PI) / 180 : 0;
  const axis = to.map((x, k) => (x - from[k]) / (length || 1));
  const [c, s] = [cos(angle), sin(angle)];
  for (let at = 0; at < points.length; at += 3) {
    const p = [0, 1, 2].map((k) => points[at + k] + shift[k] - from[k]);
    const along = (1 - c) * (p[0] * axis[0] + p[1] * axis[1] + p[2] * axis[2]);
    for (let k = 0; k < 3; k++) {
      points[at + k] =
        from[k] +
        c * p[k] +
        along * axis[k] +
        s * (axis[(k + 1) % 3] * p[(k + 2) % 3] - axis[(k + 2) % 3] * p[(k + 1) % 3]);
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

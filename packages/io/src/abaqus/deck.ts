import { TetkitError } from '@tetkit/core';
import { COMMA } from '../bytes/ascii.js';
import { quote } from '../bytes/errors.js';
import type { Spend } from '../bytes/inflate.js';
import { Scanner } from '../bytes/scanner.js';
import type { Block } from './keyword-blocks.js';
import { Model, type Group, type Kind, type Scope } from './model.js';

/** A quoted name is followed no further than this; Abaqus allows 80 characters. */
const MAX_NAME_LENGTH = 200;

/** The state of reading one input file, shared by the readers of its keywords. */
export class Deck {
  readonly model = new Model();
  readonly text: Scanner;
  readonly spend: Spend;
  /** By their names in lower case. */
  readonly instances = new Map<string, Scope>();
  /** How many elements of each type the mesh does not get. */
  readonly leftOut = new Map<string, number>();
  /** The elements that list more nodes than their type has. */
  readonly overlong: number[] = [];
  /** The names of the surfaces whose faces the mesh does not get. */
  readonly lostSurfaces = new Set<string>();
  /** The sets that sections name, but that the file does not have. */
  readonly missingSets: string[] = [];

  constructor(bytes: Uint8Array, spend: Spend) {
    this.text = new Scanner(bytes, { comment: '*', separators: ',' });
    this.spend = spend;
  }

  /** Fails at the keyword line of a block. */
  fail(block: Block, message: string): never {
    return this.text.fail(message, block.lineStart);
  }

  refuse(block: Block, what: string): never {
    throw new TetkitError(
      'unsupported',
      `line ${this.text.lineOf(block.lineStart)}: ${what} is not supported; export the mesh with every node and element listed`,
    );
  }

  /** The value of a parameter that a keyword cannot do without. */
  required(block: Block, parameter: string): string {
    return (
      block.parameters.get(parameter) ||
      this.fail(block, `*${block.keyword.toUpperCase()} needs ${parameter.toUpperCase()}=`)
    );
  }

  /** Moves to the next word of the line, and says how many fields further on that is; 0 if there is none. */
  nextField(): number {
    const { text } = this;
    const from = text.at;
    if (!text.moreOnLine()) return 0;
    let commas = 0;
    for (let at = from; at < text.at; at++) if (text.bytes[at] === COMMA) commas++;
    return Math.max(1, commas);
  }

  /** Fills `numbers` from the fields that follow on the line. A field that is blank or missing is 0. */
  readFields(numbers: Float64Array): void {
    numbers.fill(0);
    for (let field = -1, step = this.nextField(); step > 0; step = this.nextField()) {
      field += step;
      if (field >= numbers.length) return;
      numbers[field] = this.text.finite();
    }
  }

  /** A word, or the words up to a closing quote, without the quotes. */
  readName(): string {
    const { text } = this;
    let name = text.word();
    const isOpen = (): boolean => name.split('"').length % 2 === 0;
    while (isOpen() && name.length < MAX_NAME_LENGTH && text.moreOnLine()) {
      name += ` ${text.word()}`;
    }
    return name.replaceAll('"', '');
  }

  /** Takes the name of an instance off the front of a word, if it has one. */
  resolve(outer: Scope, word: string): { scope: Scope; name: string } {
    for (let dot = word.indexOf('.'); dot >= 0; dot = word.indexOf('.', dot + 1)) {
      const scope = this.instances.get(word.slice(0, dot).toLowerCase());
      if (scope) return { scope, name: word.slice(dot + 1) };
    }
    return { scope: outer, name: word };
  }

  /** The set that a word names: the scope's own, or one of the instance that it begins with, or else the assembly's. */
  findSet(outer: Scope, kind: Kind, word: string): Group | undefined {
    const sets = this.model.setsOf(kind);
    const { scope, name } = this.resolve(outer, word);
    return sets.find(scope.qualify(kind, name)) ?? sets.find(word);
  }

  /** The scope that the numbers of a block count in. */
  scopeOf(block: Block, outer: Scope): Scope {
    const name = block.parameters.get('instance');
    if (!name) return outer;
    return (
      this.instances.get(name.toLowerCase()) ??
      this.fail(block, `there is no instance ${quote(name)}`)
    );
  }
}

import { TetkitError } from '@tetkit/core';
import { OPERATIONS, type Operation } from './operations.js';

/** One step: its result goes to the next register. Registers 0, 1 and 2 hold x, y and z. */
export type Step =
  { constant: number } | { name: string; operation: Operation; a: number; b: number };

/** A formula as straight-line code. */
export interface FormulaCode {
  steps: Step[];
  /** The register of the value. */
  result: number;
}

export const VARIABLES = ['x', 'y', 'z'];
/** Longer text is refused, which bounds the memory of the registers. */
const MAX_LENGTH = 20_000;
/** Deeper nesting is refused, well before the parser's recursion could overflow the stack. */
const MAX_DEPTH = 200;
/** A number, a name, `**`, or any other character that is not a space. */
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|\*\*|\S/giu;

/**
 * A recursive descent parser. Each rule adds its steps, and returns the register of its value.
 *
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed}
 *     signed  = ("+" | "-") signed | power
 *     power   = atom [("^" | "**") signed]
 *     atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
 */
class Parser {
  readonly steps: Step[] = [];
  private readonly known = new Map<string, number>();
  private readonly tokens: RegExpExecArray[];
  private readonly length: number;
  private at = 0;
  private depth = 0;

  constructor(text: string) {
    this.tokens = [...text.replaceAll('−', '-').matchAll(TOKEN)];
    this.length = text.length;
  }

  formula(): number {
    const result = this.sum();
    if (this.at < this.tokens.length) this.expected('an operator such as * or +');
    return result;
  }

  private fail(at: number, message: string): never {
    throw new TetkitError(
      'bad-formula',
      `column ${(this.tokens[at]?.index ?? this.length) + 1} of the formula: ${message}`,
    );
  }

  private expected(what: string): never {
    const found = this.tokens[this.at];
    return this.fail(this.at, `expected ${what}, found ${found ? `"${found[0]}"` : 'the end'}`);
  }

  /** Takes the next token if it is one of the choices, and returns it. */
  private accept(...choices: string[]): string | undefined {
    const found = choices.find((choice) => choice === this.tokens[this.at]?.[0]);
    if (found) this.at++;
    return found;
  }

  /** Adds a step, unless the same one is there already. */
  private register(key: string, step: Step): number {
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const register = VARIABLES.length + this.steps.length;
    this.steps.push(step);
    this.known.set(key, register);
    return register;
  }

  private constant(value: number): number {
    return this.register(String(value), { constant: value });
  }

  private constantIn(register: number): number | undefined {
    const step = this.steps[register - VARIABLES.length] as Step | undefined;
    return step && 'constant' in step ? step.constant : undefined;
  }

  private apply(name: string, a: number, b = a): number {
    const first = this.constantIn(a);
    const second = this.constantIn(b);
    // Seeing a square as one keeps its interval from going negative.
    if ((name === 'pow' && second === 2) || (name === '*' && a === b)) return this.apply('^2', a);
    const operation = OPERATIONS.get(name) as Operation;
    if (first !== undefined && second !== undefined) {
      return this.constant(operation.value(first, second));
    }
    return this.register(`${name} ${a} ${b}`, { name, operation, a, b });
  }

  private sum(): number {
    let value = this.product();
    for (;;) {
      const name = this.accept('+', '-');
      if (!name) return value;
      value = this.apply(name, value, this.product());
    }
  }

  private product(): number {
    let value = this.signed();
    for (;;) {
      const name = this.accept('*', '/');
      if (!name) return value;
      value = this.apply(name, value, this.signed());
    }
  }

  private signed(): number {
    this.depth++;
    if (this.depth > MAX_DEPTH) this.fail(this.at, `it is nested more than ${MAX_DEPTH} deep`);
    const sign = this.accept('+', '-');
    const value = sign ? this.apply(sign, this.constant(0), this.signed()) : this.power();
    this.depth--;
    return value;
  }

  private power(): number {
    const base = this.atom();
    return this.accept('^', '**') ? this.apply('pow', base, this.signed()) : base;
  }

  private atom(): number {
    if (this.accept('(')) {
      const value = this.sum();
      return this.accept(')') ? value : this.expected('")"');
    }
    const start = this.at;
    const word = this.tokens[start]?.[0].toLowerCase() ?? '';
    if (!/^(\.?\d|[a-z_π])/.test(word)) this.expected('a number, a name or "("');
    this.at++;
    if (/^[\d.]/.test(word)) return this.constant(Number(word));
    if (VARIABLES.includes(word)) return VARIABLES.indexOf(word);
    if (word === 'pi' || word === 'π') return this.constant(Math.PI);
    if (word === 'e') return this.constant(Math.E);
    return this.call(start, word === 'ln' ? 'log' : word);
  }

  private call(start: number, name: string): number {
    const arity = OPERATIONS.get(name)?.arity;
    if (!arity && name !== 'hypot') {
      const names = [...OPERATIONS.keys(), 'hypot'].filter((key) => /^[a-z]/.test(key));
      this.fail(start, `"${name}" is not x, y, z, pi, e or one of ${names.join(', ')}`);
    }
    if (!this.accept('(')) this.expected(`"(" after ${name}`);
    const values = [this.sum()];
    while (this.accept(',')) values.push(this.sum());
    if (!this.accept(')')) this.expected('")"');
    if (name === 'min' || name === 'max') return values.reduce((a, b) => this.apply(name, a, b));
    if (name === 'hypot') {
      const squares = values.map((value) => this.apply('^2', value));
      const sum = squares.reduce((a, b) => this.apply('+', a, b));
      return this.apply('sqrt', sum);
    }
    if (values.length !== arity) {
      this.fail(
        start,
        `${name} takes ${arity === 1 ? 'one argument' : 'two arguments'}, not ${values.length}`,
      );
    }
    return this.apply(name, values[0], values[1]);
  }
}

/** Parses a formula, folding constants and sharing repeated parts. Throws `bad-formula`. */
export function parseFormula(text: string): FormulaCode {
  if (text.length > MAX_LENGTH) {
    throw new TetkitError('bad-formula', `the formula is longer than ${MAX_LENGTH} characters`);
  }
  const parser = new Parser(text);
  return { result: parser.formula(), steps: parser.steps };
}

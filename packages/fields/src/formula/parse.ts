import { TetkitError } from '@tetkit/core';
import { OPERATIONS, type Operation } from './operations.js';

/** One step: its result goes to the next register. The first registers hold the variables. */
export type Step =
  { constant: number } | { name: string; operation: Operation; a: number; b: number; c: number };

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
/** A number, a name, an operator of two characters, or any other character that is not a space. */
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|\*\*|[<>=!]=|&&|\|\||\S/giu;
const ARGUMENT_COUNTS = ['', 'one argument', 'two arguments', 'three arguments'];

/**
 * A recursive descent parser. Each rule adds its steps, and returns the register of its value.
 *
 *     either  = both {("or" | "||") both}
 *     both    = negated {("and" | "&&") negated}
 *     negated = ("not" | "!") negated | chain
 *     chain   = sum {("<" | "<=" | ">" | ">=" | "==" | "=" | "!=") sum}
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed}
 *     signed  = ("+" | "-") signed | power
 *     power   = atom [("^" | "**") signed]
 *     atom    = number | name | name "(" either {"," either} ")" | "(" either ")"
 */
class Parser {
  readonly steps: Step[] = [];
  readonly #known = new Map<string, number>();
  readonly #tokens: RegExpExecArray[];
  readonly #length: number;
  readonly #variables: string[];
  #at = 0;
  #depth = 0;

  constructor(text: string, variables: string[]) {
    this.#variables = variables;
    this.#tokens = [...text.replaceAll('−', '-').matchAll(TOKEN)];
    this.#length = text.length;
  }

  formula(): number {
    const result = this.#either();
    if (this.#at < this.#tokens.length) this.#expected('an operator such as * or +');
    return result;
  }

  #fail(at: number, message: string): never {
    throw new TetkitError(
      'bad-formula',
      `column ${(this.#tokens[at]?.index ?? this.#length) + 1} of the formula: ${message}`,
    );
  }

  #expected(what: string): never {
    const found = this.#tokens[this.#at];
    return this.#fail(this.#at, `expected ${what}, found ${found ? `"${found[0]}"` : 'the end'}`);
  }

  /** Takes the next token if it is one of the choices, and returns it. */
  #accept(...choices: string[]): string | undefined {
    const found = choices.find((choice) => choice === this.#tokens[this.#at]?.[0].toLowerCase());
    if (found) this.#at++;
    return found;
  }

  /** Adds a step, unless the same one is there already. */
  #register(key: string, step: Step): number {
    const known = this.#known.get(key);
    if (known !== undefined) return known;
    const register = this.#variables.length + this.steps.length;
    this.steps.push(step);
    this.#known.set(key, register);
    return register;
  }

  #constant(value: number): number {
    return this.#register(String(value), { constant: value });
  }

  #constantIn(register: number): number | undefined {
    const step = this.steps[register - this.#variables.length] as Step | undefined;
    return step && 'constant' in step ? step.constant : undefined;
  }

  #apply(name: string, a: number, b = a, c = a): number {
    const first = this.#constantIn(a);
    const second = this.#constantIn(b);
    const third = this.#constantIn(c);
    // Seeing a square as one keeps its interval from going negative.
    if ((name === 'pow' && second === 2) || (name === '*' && a === b)) return this.#apply('^2', a);
    const operation = OPERATIONS.get(name) as Operation;
    if (first !== undefined && second !== undefined && third !== undefined) {
      return this.#constant(operation.value(first, second, third));
    }
    return this.#register(`${name} ${a} ${b} ${c}`, { name, operation, a, b, c });
  }

  /** Follows a rule that may lead back to itself. */
  #nested(rule: () => number): number {
    this.#depth++;
    if (this.#depth > MAX_DEPTH) this.#fail(this.#at, `it is nested more than ${MAX_DEPTH} deep`);
    const value = rule();
    this.#depth--;
    return value;
  }

  #either(): number {
    let value = this.#both();
    while (this.#accept('or', '||')) value = this.#apply('||', value, this.#both());
    return value;
  }

  #both(): number {
    let value = this.#negated();
    while (this.#accept('and', '&&')) value = this.#apply('&&', value, this.#negated());
    return value;
  }

  #not(value: number): number {
    return this.#apply('==', value, this.#constant(0));
  }

  #negated(): number {
    return this.#accept('not', '!')
      ? this.#not(this.#nested(() => this.#negated()))
      : this.#chain();
  }

  #compare(sign: string, left: number, right: number): number {
    if (sign === '<' || sign === '<=') return this.#apply(sign, left, right);
    if (sign === '>' || sign === '>=') return this.#apply(sign.replace('>', '<'), right, left);
    const isEqual = this.#apply('==', left, right);
    return sign === '!=' ? this.#not(isEqual) : isEqual;
  }

  /** As on paper, `0 < x < 1` holds if both comparisons do. */
  #chain(): number {
    let left = this.#sum();
    let all: number | undefined;
    for (;;) {
      const sign = this.#accept('<', '<=', '>', '>=', '==', '=', '!=');
      if (!sign) return all ?? left;
      const right = this.#sum();
      const link = this.#compare(sign, left, right);
      all = all === undefined ? link : this.#apply('&&', all, link);
      left = right;
    }
  }

  #sum(): number {
    let value = this.#product();
    for (;;) {
      const name = this.#accept('+', '-');
      if (!name) return value;
      value = this.#apply(name, value, this.#product());
    }
  }

  #product(): number {
    let value = this.#signed();
    for (;;) {
      const name = this.#accept('*', '/');
      if (!name) return value;
      value = this.#apply(name, value, this.#signed());
    }
  }

  #signed(): number {
    return this.#nested(() => {
      const sign = this.#accept('+', '-');
      return sign ? this.#apply(sign, this.#constant(0), this.#signed()) : this.#power();
    });
  }

  #power(): number {
    const base = this.#atom();
    return this.#accept('^', '**') ? this.#apply('pow', base, this.#signed()) : base;
  }

  #atom(): number {
    if (this.#accept('(')) {
      const value = this.#either();
      return this.#accept(')') ? value : this.#expected('")"');
    }
    const start = this.#at;
    const word = this.#tokens[start]?.[0].toLowerCase() ?? '';
    if (!/^(\.?\d|[a-z_π])/.test(word)) this.#expected('a number, a name or "("');
    this.#at++;
    if (/^[\d.]/.test(word)) return this.#constant(Number(word));
    if (this.#variables.includes(word)) return this.#variables.indexOf(word);
    if (word === 'pi' || word === 'π') return this.#constant(Math.PI);
    if (word === 'e') return this.#constant(Math.E);
    return this.#call(start, word === 'ln' ? 'log' : word);
  }

  #call(start: number, name: string): number {
    const arity = OPERATIONS.get(name)?.arity;
    if (!arity && name !== 'hypot') {
      const names = [...OPERATIONS.keys(), 'hypot'].filter((key) => /^[a-z]/.test(key));
      const variables = this.#variables.join(', ');
      this.#fail(start, `"${name}" is not ${variables}, pi, e or one of ${names.join(', ')}`);
    }
    if (!this.#accept('(')) this.#expected(`"(" after ${name}`);
    const values = [this.#either()];
    while (this.#accept(',')) values.push(this.#either());
    if (!this.#accept(')')) this.#expected('")"');
    if (name === 'min' || name === 'max') return values.reduce((a, b) => this.#apply(name, a, b));
    if (name === 'hypot') {
      const squares = values.map((value) => this.#apply('^2', value));
      const sum = squares.reduce((a, b) => this.#apply('+', a, b));
      return this.#apply('sqrt', sum);
    }
    if (values.length !== arity) {
      this.#fail(start, `${name} takes ${ARGUMENT_COUNTS[arity ?? 0]}, not ${values.length}`);
    }
    return this.#apply(name, values[0], values[1], values[2]);
  }
}

/** Parses a formula, folding constants and sharing repeated parts. Throws `bad-formula`. */
export function parseFormula(text: string, variables = VARIABLES): FormulaCode {
  if (text.length > MAX_LENGTH) {
    throw new TetkitError('bad-formula', `the formula is longer than ${MAX_LENGTH} characters`);
  }
  const parser = new Parser(text, variables);
  return { result: parser.formula(), steps: parser.steps };
}

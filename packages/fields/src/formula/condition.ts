import { TetkitError } from '@tetkit/core';
import {
  comparisonOf,
  CONDITION_VARIABLES,
  FIRST_STEP,
  type Comparison,
  type Term,
} from './comparison.js';
import { parseFormula, type Step } from './parse.js';

export type { Comparison };

/** A statement about a position and a normal, as the logic that joins its inequalities. */
export type Condition =
  | Comparison
  | { kind: 'constant'; holds: boolean }
  | { kind: 'not'; part: Condition }
  | { kind: 'and' | 'or'; parts: [Condition, Condition] };

/** A condition with more inequalities is refused. Opening `if`, `abs`, `min` and `max` can double them at each level. */
const MAX_COMPARISONS = 1000;

const plus = (register: number): Term => ({ register, sign: 1 });
const not = (part: Condition): Condition => ({ kind: 'not', part });
const and = (...parts: [Condition, Condition]): Condition => ({ kind: 'and', parts });
const or = (...parts: [Condition, Condition]): Condition => ({ kind: 'or', parts });

/** Turns the steps of a formula back into a tree. */
class Reader {
  private readonly steps: Step[];
  private comparisons = 0;

  constructor(steps: Step[]) {
    this.steps = steps;
  }

  /** The condition that a register is not 0. */
  truthOf(register: number): Condition {
    const step = this.stepOf(register);
    if (step && 'constant' in step) return { kind: 'constant', holds: step.constant !== 0 };
    switch (step?.name) {
      case '<':
      case '<=':
        return this.below(plus(step.a), plus(step.b), step.name === '<');
      case '==':
        return this.equal(step.a, step.b);
      case '&&':
        return and(this.truthOf(step.a), this.truthOf(step.b));
      case '||':
        return or(this.truthOf(step.a), this.truthOf(step.b));
      case 'if':
        return or(
          and(this.truthOf(step.a), this.truthOf(step.b)),
          and(not(this.truthOf(step.a)), this.truthOf(step.c)),
        );
      default:
        throw new TetkitError(
          'bad-formula',
          'a condition must be comparisons, such as x < 1, joined by and, or and not',
        );
    }
  }

  private stepOf(register: number): Step | undefined {
    return this.steps[register - FIRST_STEP];
  }

  private isLogical(register: number): boolean {
    const step = this.stepOf(register);
    if (!step || 'constant' in step) return false;
    if (step.name === 'if') return this.isLogical(step.b);
    return ['<', '<=', '==', '&&', '||'].includes(step.name);
  }

  /** The parser writes `not a` as `a == 0`. */
  private equal(a: number, b: number): Condition {
    const right = this.stepOf(b);
    const isZero = right !== undefined && 'constant' in right && right.constant === 0;
    if (isZero && this.isLogical(a)) return not(this.truthOf(a));
    return and(this.below(plus(a), plus(b), false), this.below(plus(b), plus(a), false));
  }

  /** The two terms of which a term is the greater, or the lesser, if it is such a thing. */
  private choicesOf({ register, sign }: Term): { terms: Term[]; isGreater: boolean } | undefined {
    const step = this.stepOf(register);
    if (!step || 'constant' in step || !['abs', 'min', 'max'].includes(step.name)) return undefined;
    const terms = [
      { register: step.a, sign },
      { register: step.b, sign: step.name === 'abs' ? -sign : sign },
    ];
    return { terms, isGreater: step.name === 'min' ? sign < 0 : sign > 0 };
  }

  /** `abs`, `min` and `max` are opened into two inequalities each, so that the corners between their borders are exact. */
  private below(lesser: Term, greater: Term, isStrict: boolean): Condition {
    const left = this.choicesOf(lesser);
    if (left) {
      const [first, second] = left.terms.map((term) => this.below(term, greater, isStrict));
      return left.isGreater ? and(first, second) : or(first, second);
    }
    const right = this.choicesOf(greater);
    if (right) {
      const [first, second] = right.terms.map((term) => this.below(lesser, term, isStrict));
      return right.isGreater ? or(first, second) : and(first, second);
    }
    if (++this.comparisons > MAX_COMPARISONS) {
      throw new TetkitError(
        'bad-formula',
        `the condition comes to more than ${MAX_COMPARISONS} comparisons; split it into several`,
      );
    }
    return comparisonOf(this.steps, lesser, greater, isStrict);
  }
}

/**
 * Parses a condition on the position `x y z` and the normal `nx ny nz`, such as `nz > 0.9 and x > 7`.
 * Throws `bad-formula`, also for a formula that is only a number, such as `x - 1`.
 *
 * @example
 * ```ts
 * import { parseCondition } from '@tetkit/fields';
 *
 * console.log(parseCondition('nz > 0.9 and x > 7').kind); // and
 * ```
 */
export function parseCondition(text: string): Condition {
  const { steps, result } = parseFormula(text, CONDITION_VARIABLES);
  return new Reader(steps).truthOf(result);
}

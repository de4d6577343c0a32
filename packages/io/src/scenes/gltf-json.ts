import { badFile } from '../bytes/errors.js';

/** A part of a glTF document, whose properties are checked as they are asked for. */
export class Json {
  private readonly value: Record<string, unknown>;
  /** Where it is, such as `nodes[3]`. */
  readonly path: string;

  constructor(value: unknown, path: string) {
    if (typeof value !== 'object' || value === null) {
      throw badFile(`${path} is missing, or is not an object`);
    }
    this.value = value as Record<string, unknown>;
    this.path = path;
  }

  private wrong(key: string, what: string): never {
    throw badFile(`${this.path}.${key} must be ${what}`);
  }

  has(key: string): boolean {
    return this.value[key] !== undefined;
  }

  object(key: string): Json {
    return new Json(this.value[key], `${this.path}.${key}`);
  }

  /** The object that an extension adds to this one, if any. */
  extension(name: string): Json | undefined {
    const extensions = this.has('extensions') ? this.object('extensions') : undefined;
    return extensions?.has(name) ? extensions.object(name) : undefined;
  }

  list(key: string): unknown[] {
    const list = this.value[key] ?? [];
    return Array.isArray(list) ? list : this.wrong(key, 'a list');
  }

  /** Entry `index` of the list `key`. */
  item(key: string, index: unknown): Json {
    return new Json(
      typeof index === 'number' ? this.list(key)[index] : undefined,
      `${key}[${typeof index === 'number' ? index : '?'}]`,
    );
  }

  whole(key: string, fallback?: number): number {
    const number = this.value[key] ?? fallback;
    return typeof number === 'number' && Number.isSafeInteger(number) && number >= 0
      ? number
      : this.wrong(key, 'a whole number');
  }

  numbers(key: string, fallback: readonly number[]): readonly number[] {
    const list = this.has(key) ? this.list(key) : fallback;
    return list.length === fallback.length && list.every((x) => typeof x === 'number')
      ? list
      : this.wrong(key, `${fallback.length} numbers`);
  }

  /** A string, or '' if the property is anything else. */
  text(key: string): string {
    const text = this.value[key];
    return typeof text === 'string' ? text : '';
  }

  flag(key: string): boolean {
    return this.value[key] === true;
  }
}

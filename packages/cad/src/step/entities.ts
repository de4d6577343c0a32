import { Growable } from '@tetkit/core/internal';
import { badFile } from '../errors.js';
import { StepTokens, type TokenKind } from './tokens.js';

const COORDINATE_LISTS = [' CARTESIAN_POINT ', ' DIRECTION '];

/**
 * The entities of a STEP file (ISO 10303-21), each with its type, its strings and the entities that it refers to.
 * That is enough to follow the product structure; the geometry is left to Open CASCADE.
 */
export class Entities {
  /** The entities with something in them that the standard does not allow, which Open CASCADE would take for 0. */
  readonly flawed = new Set<number>();
  private readonly tokens: StepTokens;
  private readonly indexOfId = new Map<number, number>();
  private readonly idsByType = new Map<string, number[]>();
  private readonly types: string[] = [];
  /** Where each entity starts in the bytes. */
  private readonly places: number[] = [];
  private readonly firstLinks = [0];
  private readonly links = new Growable(Float64Array);

  /** Throws `bad-file` if the syntax is broken or the file is cut short. */
  constructor(bytes: Uint8Array) {
    const tokens = new StepTokens(bytes);
    this.tokens = tokens;
    if (!tokens.startsAsStep()) {
      throw badFile('the file is not STEP: it does not start with "ISO-10303-21;"');
    }
    for (;;) {
      const kind = tokens.next();
      if (kind === 'word' && tokens.text() === 'END-ISO-10303-21') return;
      if (kind === 'id') this.readEntity();
      else if (kind === 'word') this.readStatement();
      else if (kind !== ';') tokens.fail('an entity or a keyword is expected here');
    }
  }

  /** The types of an entity, each between spaces, since a complex one has several; '' if there is no such entity. */
  typesOf(id: number): string {
    return this.types[this.indexOfId.get(id) ?? -1] ?? '';
  }

  /** Whether an entity has one of some types. */
  is(id: number, ...types: string[]): boolean {
    const own = this.typesOf(id);
    return types.some((type) => own.includes(` ${type} `));
  }

  /** The entities that have a type that matches a pattern, in the file's order. */
  find(pattern: RegExp): number[] {
    const found = [...this.idsByType].flatMap(([types, ids]) => (pattern.test(types) ? ids : []));
    return found.sort((a, b) => this.placeOf(a) - this.placeOf(b));
  }

  /** The entities that one refers to, in order. */
  linksOf(id: number): number[] {
    const index = this.indexOfId.get(id);
    if (index === undefined) return [];
    return [...this.links.data.subarray(this.firstLinks[index], this.firstLinks[index + 1])];
  }

  /** The strings of an entity, in order. */
  stringsOf(id: number): string[] {
    return this.textsOf(id, 'string', () => this.tokens.string());
  }

  /** The numbers and enumerations of an entity, in order and as they are written. */
  valuesOf(id: number): string[] {
    return this.textsOf(id, 'value', () => this.tokens.text());
  }

  lineOf(id: number): number {
    return this.tokens.lineOf(this.placeOf(id));
  }

  /** Throws `bad-file` with the line of an entity. */
  fail(id: number, message: string): never {
    return this.tokens.fail(`#${id} ${message}`, this.placeOf(id));
  }

  private textsOf(id: number, wanted: TokenKind, textOf: () => string): string[] {
    const { tokens } = this;
    const texts: string[] = [];
    if (!this.indexOfId.has(id)) return texts;
    tokens.at = this.placeOf(id);
    for (let kind = tokens.next(); kind !== ';'; kind = tokens.next()) {
      if (kind === wanted) texts.push(textOf());
    }
    return texts;
  }

  private placeOf(id: number): number {
    return this.places[this.indexOfId.get(id) ?? -1] ?? 0;
  }

  /** A statement of the header, or the start or end of a section. */
  private readStatement(): void {
    while (this.tokens.next() !== ';');
  }

  private readEntity(): void {
    const { tokens } = this;
    const id = tokens.id();
    const place = tokens.start;
    if (this.indexOfId.has(id)) tokens.fail(`#${id} is defined twice`);
    if (tokens.next() !== '=') tokens.fail(`"=" is expected after #${id}`);
    const types = this.readBody(id);
    this.indexOfId.set(id, this.types.length);
    const alike = this.idsByType.get(types) ?? [];
    this.types.push(alike.length > 0 ? this.typesOf(alike[0]) : types);
    this.idsByType.set(types, alike);
    alike.push(id);
    this.places.push(place);
    this.firstLinks.push(this.links.length);
  }

  /** Reads up to an entity's semicolon, notes its links, and returns its types. */
  private readBody(id: number): string {
    const { tokens } = this;
    let kind = tokens.next();
    const depthOfTypes = kind === '(' ? 1 : 0;
    let types = ' ';
    let depth = 0;
    for (; kind !== ';'; kind = tokens.next()) {
      if (kind === '(') depth++;
      else if (kind === ')') depth--;
      else if (kind === 'id') this.links.push(tokens.id());
      else if (kind === 'word' && depth === depthOfTypes) types += `${tokens.text()} `;
      const lacksCoordinate = kind === '$' && depth === 2 && COORDINATE_LISTS.includes(types);
      if (kind === 'stray' || lacksCoordinate) this.flawed.add(id);
      if (depth < 0 || kind === '=') break;
    }
    if (kind !== ';' || depth !== 0 || types === ' ') tokens.fail(`#${id} is not well formed`);
    return types;
  }
}

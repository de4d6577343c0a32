import { cos, sin } from '@tetkit/core/internal';
import { COMMA, SPACE, TAB } from '../bytes/ascii.js';
import type { Deck } from './deck.js';
import type { Block } from './keyword-blocks.js';

/** The line of a rotation has two points and an angle. */
const MAX_FIELDS = 7;

/** Reads one data line, whose first fields may be blank too. */
function readLine(deck: Deck): number[] {
  const { text } = deck;
  const numbers = new Float64Array(MAX_FIELDS);
  if (!text.more()) return [...numbers];
  const start = text.at;
  while ([COMMA, SPACE, TAB].includes(text.bytes[text.at - 1])) text.at--;
  // Fields are counted by the commas before them, and the first has none.
  const startsBlank = text.bytes.subarray(text.at, start).includes(COMMA);
  deck.readFields(startsBlank ? numbers.subarray(1) : numbers);
  text.skipLine();
  return [...numbers];
}

/** The numbers for {@link placeInstance} from the data lines of an *INSTANCE, if it has any. */
export function readPlacement(deck: Deck, { start, end }: Block): number[] | undefined {
  if (!deck.text.select(start, end).more()) return undefined;
  const first = readLine(deck);
  // Only the line of the rotation has an angle, so the translation's was blank.
  if (first[6] !== 0) return [0, 0, 0, ...first];
  return [...first.slice(0, 3), ...readLine(deck)];
}

/**
 * Moves points, in place, as the data lines of an *INSTANCE say. Their numbers are a translation, two
 * points on an axis, and the degrees to turn about it afterwards.
 */
export function placeInstance(points: Float64Array, numbers: number[]): void {
  const vectorAt = (at: number): number[] => numbers.slice(at, at + 3);
  const shift = vectorAt(0);
  const from = vectorAt(3);
  const direction = vectorAt(6).map((x, k) => x - from[k]);
  const degrees = numbers[9];

  const length = Math.sqrt(direction.reduce((sum, x) => sum + x * x, 0));
  const axis = direction.map((x) => x / (length || 1));
  const angle = length > 0 ? (degrees * Math.PI) / 180 : 0;
  const cosine = cos(angle);
  const sine = sin(angle);
  // Rodrigues' formula.
  for (let at = 0; at < points.length; at += 3) {
    const p = [0, 1, 2].map((k) => points[at + k] + shift[k] - from[k]);
    const along = (1 - cosine) * (p[0] * axis[0] + p[1] * axis[1] + p[2] * axis[2]);
    for (let k = 0; k < 3; k++) {
      const cross = axis[(k + 1) % 3] * p[(k + 2) % 3] - axis[(k + 2) % 3] * p[(k + 1) % 3];
      points[at + k] = from[k] + cosine * p[k] + along * axis[k] + sine * cross;
    }
  }
}

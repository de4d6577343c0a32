import { randomNumbers } from '@tetkit/core/fixtures';
import { expect, test } from 'vitest';
import { mutate } from '../mutate.fixture.js';
import { expandXz } from './xz.js';

const list = (length, item) => Array.from({ length }, (_, n) => item(n)).join(' ');
const TEXT =
  list(400, (n) => (n * n) % 97) + 'ab'.repeat(300) + list(40, (n) => `${n % 7},${n % 3},0.5`);
/** The same as liblzma compresses it, with a CRC-32. */
const PACKED = Buffer.from(
  '/Td6WFoAAAFpIt42AgAhARYAAAB0L+Wj4AgEAORdABgIAoZJLmgOJs4r8ZJi+RC6YjC2WE3qX6xIMzugbIApcM2Z' +
    'QHq9jGcCqWvPsWITOz0iXhmo8llBkTAkF6T8hnIH3TeFoQ0SgcmqZp5s8bgLkmXcGcaQ/ocIH/0SZ9Ib6W9PqnYZ' +
    'VUzD47PHndW5X/Rv9b1ZEKLlEGnKF3/w8wlDblJjG9LmfdHZoxK3lCvYHhl1zLp7WTg/bYBrF1RwvsiUZD/7zhgo' +
    'xwrxhYsnK/V36wlOmQBAydcdO5BQ3suc0JyzP6JBLfjIMwK/GPRZWBYXIHq93nr6fvrw0ixeHfT+IfXmjwCQdjB8' +
    'AAH8AYUQAAB2wcRaPjANiwIAAAAAAVla',
  'base64',
);

function expand(bytes) {
  const out = new Uint8Array(TEXT.length);
  expandXz(bytes, out);
  return new TextDecoder().decode(out);
}

test('xz data expands to what was compressed, or if it is garbled is refused', () => {
  expect(expand(PACKED)).toBe(TEXT);
  const random = randomNumbers(1);
  const outcomes = new Set();
  for (let run = 0; run < 200; run++) {
    try {
      outcomes.add(expand(mutate(PACKED, random)));
    } catch (thrown) {
      outcomes.add(thrown.code);
    }
  }
  expect(outcomes).toEqual(new Set([TEXT, 'bad-file']));
});

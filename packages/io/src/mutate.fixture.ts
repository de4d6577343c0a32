export const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
const WORDS = [
  '-1',
  '0',
  '1',
  '7',
  '2147483647',
  '4294967296',
  '1e999',
  'nan',
  '0.5',
  '',
  'null',
  '[]',
  '{}',
  '"',
  '__proto__',
];
const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');

/** The bytes cut short, or with one thing garbled. */
export function mutate(bytes, random) {
  const below = (count) => Math.floor(random() * count);
  const at = below(bytes.length);
  const text = latin1(bytes);
  const swap = (pattern, replacement) => {
    const found = [...text.matchAll(pattern)];
    const { index = 0, 0: old = '' } = found[below(found.length)] ?? {};
    return Buffer.from(
      text.slice(0, index) + replacement(old) + text.slice(index + old.length),
      'latin1',
    );
  };
  const word = WORDS[below(WORDS.length)];
  return [
    () => bytes.subarray(0, at),
    () => Uint8Array.from(bytes).fill(below(256), at, at + 1),
    () => Uint8Array.from(bytes).fill([0, 127, 255][below(3)], at, at + 4),
    () => swap(/-?[\d.]+/g, () => word),
    () => swap(/[\w.]+|\[[^[\]]*\]/g, (old) => word.slice(0, old.length).padEnd(old.length)),
    () => swap(/^.*\n/gm, (line) => line.repeat(2 * below(2))),
  ][below(6)]();
}

import { createHash } from 'node:crypto';

/** A hash of everything in a result: the bytes of its arrays, and all else as JSON. */
export function digest(result) {
  const hash = createHash('sha1');
  for (const [name, value] of Object.entries(result)) {
    hash.update(name).update(ArrayBuffer.isView(value) ? value : JSON.stringify(value));
  }
  return hash.digest('hex');
}

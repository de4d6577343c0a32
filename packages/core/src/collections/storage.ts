/** The typed arrays in which a changing mesh is stored. */
export type Storage = Int32Array | Float64Array | Uint8Array;

interface StorageType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (source: never): T;
}

/** An array of zeros, in memory that other threads can see if it is `shared`. */
export function allocate<T extends Storage>(
  type: StorageType<T>,
  length: number,
  shared: boolean,
): T {
  const source = shared ? new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT) : length;
  return new type(source as never);
}

/** Whether other threads can see an array. */
export function isShared(array: Storage): boolean {
  return typeof SharedArrayBuffer === 'function' && array.buffer instanceof SharedArrayBuffer;
}

/** A copy of an array with room for `length` entries, in the same kind of memory. */
export function enlarged<T extends Storage>(array: T, length: number): T {
  const larger = allocate(array.constructor as unknown as StorageType<T>, length, isShared(array));
  larger.set(array);
  return larger;
}

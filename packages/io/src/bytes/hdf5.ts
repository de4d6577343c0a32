import { TetkitError, type NumericArray } from '@tetkit/core';
import { Dataset, File, Group, ready } from 'h5wasm';
import { badFile, quote } from './errors.js';
import type { Spend } from './inflate.js';

/* This module brings HDF5's four megabytes of WebAssembly with it, so it is only ever imported on demand. */

/** An array to be written. */
export interface Hdf5Array {
  /** Its group and its name, as in `/mesh/geometry`. */
  path: string;
  shape: number[];
  values: NumericArray;
}

/** A file in the library's own file system, in memory. No work on it is asynchronous, so one name serves all. */
const SCRATCH = '/tetkit.h5';
/** The library's memory ends at 2 GiB, and each array is copied into it whole. */
const MAX_DATASET_BYTES = 2 ** 31 - 2 ** 27;

/** HDF5's class of whole numbers. */
const INTEGER_CLASS = 0;
/** Its class of floating-point numbers. */
const FLOAT_CLASS = 1;

/**
 * HDF5 stamps each object with the time, and h5wasm has no switch for that. So that the same mesh
 * gives the same bytes, the clock stands still during `work`, while nothing else can run.
 */
function withStoppedClock(work: () => void): void {
  const clock: unknown = Reflect.get(Date, 'now');
  Reflect.set(Date, 'now', () => 0);
  try {
    work();
  } finally {
    Reflect.set(Date, 'now', clock);
  }
}

function addDataset(file: File, { path, shape, values }: Hdf5Array): void {
  if (values.byteLength > MAX_DATASET_BYTES) {
    throw new TetkitError(
      'limit-exceeded',
      `the array ${path} is too large for HDF5 in WebAssembly; write Exodus or VTU instead`,
    );
  }
  const [, groupName, name] = path.split('/');
  const found = file.get(groupName);
  const group = found instanceof Group ? found : file.create_group(groupName);
  group.create_dataset({ name, data: values, shape });
}

/** The bytes of an HDF5 file with some arrays, each in a group. */
export async function writeHdf5(datasets: Iterable<Hdf5Array>): Promise<Uint8Array> {
  const { FS } = await ready;
  try {
    withStoppedClock(() => {
      const file = new File(SCRATCH, 'w');
      try {
        for (const dataset of datasets) addDataset(file, dataset);
      } finally {
        file.close();
      }
    });
    return FS.readFile(SCRATCH);
  } finally {
    FS.unlink(SCRATCH);
  }
}

/** The numbers of an array, or of one `row` of it. `spend` is told of their size before they are read. */
export function numbersOf(dataset: Dataset, spend: Spend, row?: number): NumericArray {
  const { type, size, shape, littleEndian } = dataset.metadata;
  const name = quote(dataset.path);
  if ((type !== INTEGER_CLASS && type !== FLOAT_CLASS) || !shape) {
    throw badFile(`${name} holds no numbers`);
  }
  if (!littleEndian && size > 1) {
    throw new TetkitError(
      'unsupported',
      `${name} is big-endian; convert it with h5repack --native`,
    );
  }
  spend(shape.slice(row === undefined ? 0 : 1).reduce((bytes, length) => bytes * length, size));
  const value = row === undefined ? dataset.value : dataset.slice([[row, row + 1]]);
  if (value instanceof BigInt64Array || value instanceof BigUint64Array) {
    return new Float64Array(value.length).map((_, at) => Number(value[at]));
  }
  if (!ArrayBuffer.isView(value)) throw badFile(`${name} is no array`);
  return value as NumericArray;
}

/** Opens some bytes as an HDF5 file while `read` runs. A failure of the library becomes `bad-file`. */
export async function withHdf5File<T>(bytes: Uint8Array, read: (file: File) => T): Promise<T> {
  const library = await ready;
  // Otherwise the library prints its errors and goes on.
  library.activate_throwing_error_handler();
  library.FS.writeFile(SCRATCH, bytes);
  try {
    const file = new File(SCRATCH, 'r');
    try {
      return read(file);
    } finally {
      file.close();
    }
  } catch (thrown) {
    if (thrown instanceof TetkitError) throw thrown;
    throw badFile('it is not HDF5, is damaged, or is compressed by a plugin');
  } finally {
    library.FS.unlink(SCRATCH);
    library.deactivate_throwing_error_handler();
  }
}

/** Some arrays of an HDF5 file, by their paths. */
export function readHdf5(
  bytes: Uint8Array,
  paths: Iterable<string>,
  spend: Spend,
): Promise<Map<string, NumericArray>> {
  return withHdf5File(bytes, (file) => {
    const arrays = new Map<string, NumericArray>();
    for (const path of paths) {
      const dataset = file.get(path);
      if (!(dataset instanceof Dataset)) throw badFile(`there is no array ${quote(path)}`);
      arrays.set(path, numbersOf(dataset, spend));
    }
    return arrays;
  });
}

import { TetkitError } from '@tetkit/core';
import { File, Group, ready } from 'h5wasm';
import type { Dataset } from './write-xdmf.js';

/* This module brings HDF5's four megabytes of WebAssembly with it, so it is only ever imported on demand. */

/** A file in the library's own file system, in memory. No work on it is asynchronous, so one name serves all. */
const SCRATCH = '/tetkit.h5';
/** The library's memory ends at 2 GiB, and each array is copied into it whole. */
const MAX_DATASET_BYTES = 2 ** 31 - 2 ** 27;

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

function addDataset(file: File, { path, shape, values }: Dataset): void {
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
export async function writeHdf5(datasets: Iterable<Dataset>): Promise<Uint8Array> {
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

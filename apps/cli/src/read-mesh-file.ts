import { CAD_FORMATS, isCadFile, joinSolids, readCad, type CadOptions } from '@tetkit/cad';
import { TetkitError, toHybridMesh, type HybridMesh, type Surface } from '@tetkit/core';
import { readFormatOf, readMeshAsync, type ReadOptions } from '@tetkit/io';
import type { ReadFlags } from './flags.js';

/** The flags that matter to STEP and IGES, on the commands that have them. */
export type CadFlags = ReadFlags & Pick<CadOptions, 'epsilon' | 'timeLimit'>;

/** `--time-limit` is there to hurry the mesher, which would have nothing to mesh if it cut reading short too. */
const LEAST_READING_SECONDS = 120;

type Reader<T> = (bytes: Uint8Array, name: string, options: ReadOptions) => Promise<T>;

/** Throws `unsupported` for an extension that neither library reads. */
export function requireMeshFormat(path: string): void {
  if (isCadFile(path)) return;
  try {
    readFormatOf(path);
  } catch (thrown) {
    if (!(thrown instanceof TetkitError)) throw thrown;
    const message = thrown.message.replace('one of ', `one of ${CAD_FORMATS.join(', ')}, `);
    throw new TetkitError(thrown.code, message);
  }
}

/** The reader of the solids of a STEP or IGES file. */
export function solidsReader({ epsilon, timeLimit: given }: CadFlags): Reader<Surface[]> {
  const timeLimit = given === undefined ? undefined : Math.max(given, LEAST_READING_SECONDS);
  return async (bytes, name, options) => {
    if (options.materialArray !== undefined) {
      throw new TetkitError(
        'bad-option',
        'a CAD file has no arrays for --material-array; each solid is a material',
      );
    }
    try {
      return await readCad(bytes, name, { ...options, epsilon, timeLimit });
    } catch (thrown) {
      if (!(thrown instanceof TetkitError)) throw thrown;
      throw new TetkitError(thrown.code, thrown.message.replace(/timeLimit$/, '--time-limit'));
    }
  };
}

/** The reader of any mesh or surface file. A CAD file gives the triangles of all its solids. */
export function meshReader(flags: CadFlags): Reader<HybridMesh> {
  return async (bytes, name, options) => {
    if (!isCadFile(name)) return readMeshAsync(bytes, name, options);
    return toHybridMesh(joinSolids(await solidsReader(flags)(bytes, name, options)));
  };
}

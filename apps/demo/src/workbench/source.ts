import {
  TetkitError,
  type Box,
  type HybridMesh,
  type Surface,
  type TaskOptions,
} from '@tetkit/core';
import type { ReadOptions } from '@tetkit/io';
import type { MesherInput, Method } from '@tetkit/mesher';
import type { NamedBytes } from '../jobs/protocol.js';
import { Expression, literal } from '../scenes/code.js';
import type { Scene } from '../scenes/scene.js';
import type { Flags } from '../scenes/shell.js';

/** What a method is given: the way to make it, the code that makes it as `input`, and the flags that ask for it. */
export interface Input {
  make: (task: TaskOptions) => MesherInput;
  lines: string[];
  flags?: Flags;
}

/** Some files, read, with what can be done to them. */
export interface Source {
  /** The files that a command names. Those that they name in turn are not listed. */
  paths: string[];
  bounds: Box;
  /** The methods that fit, the best first. */
  methods: Method[];
  /** `level` is the text that the user gave for a scan. */
  inputFor: (method: Method, level: string) => Input;
  /** For surface files: the surface of each, or of each of its solids. */
  surfaces?: Surface[];
  /** For a file of solid cells: those, and the code that reads them as `input`. */
  solids?: { mesh: HybridMesh; lines: string[] };
  /** For a scan: what it holds. */
  scanFacts?: Scene['facts'];
  /** For a scan: the level that is taken unless the user gives one, and the range of its values. */
  levelHint?: string;
}

export const FOR_FIELDS: Method[] = ['stuff', 'red-green', 'lattice-refine'];
export const FOR_SURFACES: Method[] = ['envelope', ...FOR_FIELDS, 'meccano'];
export const FOR_LABELS: Method[] = ['cleave', 'particles'];

const baseName = (path: string): string => path.replace(/.*[\\/]/s, '');
const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** A file's name without its folder and its extension. */
export const stemOf = (path: string): string => baseName(path).replace(/(\.\w+)?(\.gz)?$/i, '');

/** Reads dropped files, which may name each other, and writes the code that reads them from a disk. */
export class Reader {
  /** The files that others have named. */
  readonly companions = new Set<NamedBytes>();
  private readonly withCompanions = new Set<NamedBytes>();
  private readonly files: NamedBytes[];
  readonly task: TaskOptions;

  constructor(files: NamedBytes[], task: TaskOptions) {
    this.files = files;
    this.task = task;
  }

  /** An error names the file. */
  async read<T>(
    reader: (bytes: Uint8Array, name: string, options: ReadOptions) => Promise<T>,
    file: NamedBytes,
  ): Promise<T> {
    const readCompanion = (path: string): Uint8Array | undefined => {
      // Files that were dropped without their folders can only go by their names.
      const found =
        this.files.find(({ name }) => name === folderOf(file.name) + path) ??
        this.files.find(({ name }) => name.toLowerCase() === baseName(path).toLowerCase());
      if (!found) return undefined;
      this.companions.add(found);
      this.withCompanions.add(file);
      return found.bytes;
    };
    try {
      return await reader(file.bytes, file.name, { ...this.task, readCompanion });
    } catch (thrown) {
      throw thrown instanceof TetkitError
        ? new TetkitError(thrown.code, `${file.name}: ${thrown.message}`)
        : thrown;
    }
  }

  /** The expression that reads a file with a function of the library. */
  call(reader: string, file: NamedBytes, options: object = {}): string {
    const name = literal(file.name);
    const readCompanion = this.withCompanions.has(file)
      ? new Expression(`beside(${name})`)
      : undefined;
    const all = { ...options, readCompanion };
    const last = Object.values(all).some(Boolean) ? `, ${literal(all)}` : '';
    return `await ${reader}(readFileSync(${name}), ${name}${last})`;
  }

  /** The lines that those expressions need before them. */
  get preamble(): string[] {
    if (this.companions.size === 0) return [];
    return [
      'const beside = (file: string) => (name: string) => {',
      '  const path = join(dirname(file), name);',
      '  return existsSync(path) ? readFileSync(path) : undefined;',
      '};',
    ];
  }
}

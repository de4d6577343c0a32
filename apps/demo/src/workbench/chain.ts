import type { HybridMesh, TaskOptions, TetMesh } from '@tetkit/core';
import type { AngleRange } from '@tetkit/stencils';
import { outputName } from '../jobs/formats.js';
import { literal, program } from '../scenes/code.js';
import type { Scene } from '../scenes/scene.js';
import { commandLine, type Flags } from '../scenes/shell.js';
import type { Memory } from './memory.js';
import { stemOf } from './source.js';

/** A mesh, what is known of it besides its cells, and the angles that it is sure to have. */
export interface Made {
  mesh: TetMesh | HybridMesh;
  facts: Scene['facts'];
  guarantee?: AngleRange | null;
}

/** One step of a job in its three forms, which must agree: as work, as code and as a command. */
export interface Operation {
  /** What the page says while it runs. */
  stage: string;
  run: (given: Made, task: TaskOptions) => Made | Promise<Made>;
  /** The variable that the code leaves the result in, unless the mesh stays as it was. */
  name?: string;
  /** The code, given the variable of the step before. */
  code: (from: string) => string[];
  command?: { verb: string; flags: Flags };
}

const NOTHING: Made = { mesh: { points: new Float64Array(), tets: new Int32Array() }, facts: [] };

/** A job: the operations that lead from some files to a mesh. */
export class Chain {
  private readonly paths: string[];
  private readonly memory: Memory;
  private readonly operations: Operation[] = [];
  /** The result of each operation that has been run. */
  private readonly results: Made[] = [];

  constructor(paths: string[], memory: Memory) {
    this.paths = paths;
    this.memory = memory;
  }

  add(...operations: (Operation | undefined)[]): this {
    this.operations.push(...operations.filter((operation) => operation !== undefined));
    return this;
  }

  /** The result of the operations so far. Those whose code has not changed are not run again. */
  async run(task: TaskOptions): Promise<Made> {
    const { operations, results } = this;
    while (results.length < operations.length) {
      const { stage, run } = operations[results.length];
      const given = results.at(-1) ?? NOTHING;
      const key = [results.length, ...this.lines(results.length + 1)].join('\n');
      results.push(await this.memory.recall(stage, key, task, (own) => run(given, own)));
    }
    return results.at(-1) ?? NOTHING;
  }

  /** The name of the result without its extension. */
  get stem(): string {
    return `${stemOf(this.paths[0])}-mesh`;
  }

  /** The program and the commands that do the job, and write its result in a format. */
  script(format: string): Pick<Scene, 'code' | 'command'> {
    const isCase = format === 'foam';
    const output = outputName(this.stem, format);
    const result = this.nameAfter(this.operations.length);
    const code = program(
      ...this.lines(this.operations.length),
      `for (const { name, chunks } of await encodeFiles(${result}, ${literal(output)})) {`,
      isCase && '  await mkdir(dirname(name), { recursive: true });',
      '  await writeFile(name, chunks);',
      '}',
    );
    return { code, command: this.commands(output).join('\n') };
  }

  private lines(count: number): string[] {
    return this.operations.slice(0, count).flatMap(({ code }, n) => code(this.nameAfter(n)));
  }

  private nameAfter(count: number): string {
    return this.operations.slice(0, count).findLast(({ name }) => name)?.name ?? '';
  }

  /** Each command reads what the one before it wrote. VTU holds all that a mesh has. */
  private commands(output: string): string[] {
    const calls = this.operations.flatMap(({ command }) => command ?? []);
    if (calls.length === 0) calls.push({ verb: 'convert', flags: {} });
    const after = (n: number): string =>
      n === calls.length - 1 ? output : `${stemOf(this.paths[0])}-${n + 1}.vtu`;
    return calls.map(({ verb, flags }, n) =>
      commandLine(verb, n === 0 ? this.paths : [after(n - 1)], flags, after(n)),
    );
  }
}

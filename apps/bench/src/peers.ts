import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { HybridMesh, Surface } from '@tetkit/core';
import { readMesh } from '@tetkit/io';
import { ratio } from './measure.js';
import { randomPoints } from './points.js';

/** TetGen's seconds for the yardstick on the machine where the peers that Debian lacks were timed. */
const REFERENCE_YARDSTICK = 7.4;
/** The yardstick is TetGen's Delaunay tetrahedralization of this many random points. */
const YARDSTICK_POINTS = 1_000_000;
/** A peer that takes longer counts as failed. */
const TIME_LIMIT_MS = 300_000;

/** Quartet on that machine: tets a second on a sphere, and seconds from a surface to a million tets. */
export const QUARTET = { tetsPerSecond: 1_790_000, secondsFromSurface: 6 };

export interface PeerRun {
  cells: number;
  seconds: number;
}

/** A time as a multiple of the yardstick's on this machine, if that was measured. */
export function inYardsticks(seconds: number, slowdown: number | undefined): number | undefined {
  return ratio(seconds, slowdown && slowdown * REFERENCE_YARDSTICK);
}

/** Runs other meshers, where they are on PATH. */
export class Peers {
  /** What was found, for the head of the report. */
  readonly notes: string[] = [];
  private readonly folder: string;
  private readonly enabled: boolean;
  private readonly repeats: number;

  constructor(folder: string, enabled: boolean, repeats: number) {
    this.repeats = repeats;
    this.folder = folder;
    this.enabled = enabled;
  }

  /** The output of a peer, or undefined if it is missing or fails. */
  run(
    command: string,
    args: string[],
    files: Record<string, () => string | Uint8Array> = {},
  ): string | undefined {
    if (!this.enabled) return undefined;
    for (const [name, content] of Object.entries(files)) {
      writeFileSync(join(this.folder, name), content());
    }
    const { error, status, stdout } = spawnSync(command, args, {
      cwd: this.folder,
      encoding: 'utf8',
      timeout: TIME_LIMIT_MS,
      maxBuffer: 2 ** 28,
    });
    const note = `${command} is not on PATH, so its ratios are left out`;
    if (error && 'code' in error && error.code === 'ENOENT' && !this.notes.includes(note)) {
      this.notes.push(note);
    }
    return status === 0 ? stdout : undefined;
  }

  /** The output of a script in `peers/`. Debian's Python packages are seen only by its own interpreter, which may not be first on PATH. */
  python(script: string, args: string[]): string | undefined {
    const path = fileURLToPath(new URL(`../peers/${script}`, import.meta.url));
    const output =
      this.run('python3', [path, ...args]) ?? this.run('/usr/bin/python3', [path, ...args]);
    if (this.enabled && output === undefined) {
      this.notes.push(`${script} did not run; it needs the Python packages that it imports`);
    }
    return output;
  }

  /** How many times slower this machine is than the reference one, by TetGen's Delaunay time for a million random points. */
  slowdown(): number | undefined {
    const seconds = this.tetgenSeconds(YARDSTICK_POINTS);
    if (seconds) {
      this.notes.push(
        `yardstick: ${seconds.toFixed(2)} s here, ${REFERENCE_YARDSTICK} s on the reference machine`,
      );
    }
    return seconds && seconds / REFERENCE_YARDSTICK;
  }

  /** TetGen's Delaunay time for so many random points: the median of up to three, since a shared machine has busy spells. */
  tetgenSeconds(count: number): number | undefined {
    const runs = [0, 1, 2]
      .slice(0, this.repeats)
      .flatMap(
        () =>
          figureIn(this.tetgenPoints(randomPoints(count), '-NEF'), /Delaunay seconds:\s*(\S+)/) ??
          [],
      );
    return runs.sort((a, b) => a - b).at(runs.length >> 1);
  }

  /** Runs TetGen on some points, numbered from 0; its files are `points.1.*` in the folder. */
  tetgenPoints(points: Float64Array, switches: string): string | undefined {
    const rows = (): string[] =>
      Array.from(
        { length: points.length / 3 },
        (_, v) => `${v} ${points.subarray(3 * v, 3 * v + 3).join(' ')}\n`,
      );
    return this.run('tetgen', [switches, 'points.node'], {
      'points.node': () => `${points.length / 3} 3 0 0\n${rows().join('')}`,
    });
  }

  /** The mesh that TetGen wrote for the input `stem`, without its faces. */
  tetgenResult(stem: string): HybridMesh {
    const read = (name: string): Uint8Array => readFileSync(join(this.folder, name));
    const readCompanion = (name: string): Uint8Array | undefined =>
      name.endsWith('.node') ? read(name) : undefined;
    const name = `${stem}.1.ele`;
    return readMesh(read(name), name, { readCompanion });
  }

  gmshSphere(edge: number): PeerRun | undefined {
    const geometry = `SetFactory("OpenCASCADE");\nSphere(1) = {0, 0, 0, 1};\nMesh.MeshSizeMax = ${edge};\nMesh.Algorithm3D = 10;\nMesh 3;\nPrintf("tets %.0f", Mesh.NbTetrahedra);\n`;
    const output = this.run('gmsh', ['-nt', '1', 'sphere.geo', '-'], {
      'sphere.geo': () => geometry,
    });
    return peerRun(
      figureIn(output, /tets (\d+)/),
      figureIn(output, /Done meshing 3D \(Wall ([^s]+)s/),
    );
  }

  /** TetGen's quality mesh of a surface, with tets of at most the given volume. */
  tetgenSurface(surface: Surface, maxVolume: number): PeerRun | undefined {
    const output = this.run(
      'tetgen',
      [`-pq1.414a${maxVolume.toExponential(6)}NEF`, 'surface.off'],
      { 'surface.off': () => toOff(surface) },
    );
    return peerRun(
      figureIn(output, /Mesh tetrahedra:\s*(\d+)/),
      figureIn(output, /Total running seconds:\s*(\S+)/),
    );
  }
}

export function toOff({ points, triangles }: Surface): string {
  const rows = (values: Float64Array | Int32Array, prefix: string): string =>
    Array.from(
      { length: values.length / 3 },
      (_, i) => prefix + values.subarray(3 * i, 3 * i + 3).join(' '),
    ).join('\n');
  return `OFF\n${points.length / 3} ${triangles.length / 3} 0\n${rows(points, '')}\n${rows(triangles, '3 ')}\n`;
}

export function figureIn(output: string | undefined, pattern: RegExp): number | undefined {
  return Number(pattern.exec(output ?? '')?.[1]) || undefined;
}

function peerRun(cells?: number, seconds?: number): PeerRun | undefined {
  return cells && seconds ? { cells, seconds } : undefined;
}

import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { TetkitError } from '@tetkit/core';
import { encodeMesh, writePieceIndex } from '@tetkit/io';
import { stamp, STAMP_BYTES, stampOf } from '@tetkit/io/internal';
import { planPieces } from '@tetkit/mesher';
import { qualityReport } from '@tetkit/quality';
import { loadJob, type MeshFlags } from '../mesh-input.js';
import { Run } from '../run.js';
import { count as words, describeMethod, figure } from '../summaries.js';
import { printable, showProgress } from '../terminal.js';
import { checkWritable, removeLeftovers, writeFiles } from '../write-output.js';
import { fingerprint } from './fingerprint.js';

export const isPieceIndex = (path: string): boolean => /\.pvtu$/i.test(path);

/** The stamp comes last, so a file that has it is also whole. */
function isMade(path: string, job: string): boolean {
  if (!existsSync(path)) return false;
  const file = openSync(path, 'r');
  const tail = new Uint8Array(STAMP_BYTES);
  try {
    return (
      stampOf(
        tail.subarray(
          0,
          readSync(file, tail, 0, STAMP_BYTES, Math.max(0, fstatSync(file).size - STAMP_BYTES)),
        ),
      ) === job
    );
  } finally {
    closeSync(file);
  }
}

function* stamped(chunks: Iterable<Uint8Array>, job: string): Generator<Uint8Array> {
  yield* chunks;
  yield stamp(job);
}

/** Makes the one piece of `--piece`, or all in turn. Each is a file beside the index, and those that are there already are kept. */
export async function meshPieces(paths: string[], flags: MeshFlags): Promise<void> {
  const run = new Run();
  const { output, piece: rank } = flags;
  if (!isPieceIndex(output)) {
    throw new TetkitError(
      'bad-option',
      `pieces need an output that ends in .pvtu, not "${output}"`,
    );
  }
  if (flags.surfaceOnly) throw new TetkitError('bad-option', 'a surface cannot be made in pieces');
  checkWritable(output);
  const { input, options } = await loadJob(paths, flags, run);
  const plan = await run.stage('mesh', () =>
    planPieces(input, { ...options, onProgress: rank && run.task.onProgress }),
  );
  const count = rank?.count ?? flags.pieces ?? plan.count;
  const job = fingerprint(run.filesRead, flags, count);
  const pathOf = (index: number): string => `${output.slice(0, -'.pvtu'.length)}_${index}.vtu`;
  if (
    count > 1 &&
    rank?.index === 0 &&
    flags.keepVolumes &&
    typeof input === 'object' &&
    'values' in input &&
    'affine' in input
  ) {
    run.task.onWarning?.({
      code: 'not-scalable',
      message:
        'each process measures the whole mesh, to keep the volumes of labels; with --no-keep-volumes it meshes only its own piece',
    });
  }

  const sum = { tets: 0, vertices: 0, made: 0, kept: 0 };
  const quality = { volume: 0, notPositive: 0, minDihedral: Infinity, maxDihedral: -Infinity };
  async function make(index: number): Promise<void> {
    const path = pathOf(index);
    if (isMade(path, job) && (index > 0 || isMade(output, job))) return void sum.kept++;
    const piece = await run.stage('mesh', () => plan.piece(index, count));
    const { tets, volume, notPositive, measures } = await run.stage('quality', () =>
      qualityReport(piece, { measures: ['dihedral'], worst: 0 }),
    );
    const files = [
      { path, chunks: stamped(encodeMesh(piece, path, { ...flags, ...run.task }), job) },
    ];
    if (index === 0) {
      const names = Array.from({ length: count }, (_, other) => basename(pathOf(other)));
      files.push({ path: output, chunks: stamped([writePieceIndex(piece, names)], job) });
    }
    for (const file of files) removeLeftovers(file.path);
    await writeFiles(files, run);
    sum.made++;
    sum.tets += tets;
    sum.vertices += piece.points.length / 3;
    quality.volume += volume;
    quality.notPositive += notPositive;
    quality.minDihedral = Math.min(quality.minDihedral, measures.dihedral.min);
    quality.maxDihedral = Math.max(quality.maxDihedral, measures.dihedral.max);
  }
  if (rank) await make(rank.index);
  for (let index = 0; !rank && index < count; index++) {
    showProgress({ stage: `piece ${index}`, fraction: index / count });
    await make(index);
  }
  if (sum.made === count && sum.tets === 0) {
    throw new TetkitError(
      'no-volume',
      `no tet fits inside the shape at size ${figure(plan.size)}; use a smaller size`,
    );
  }

  const what = rank
    ? `${printable(pathOf(rank.index))}: piece ${rank.index} of ${count}`
    : `${printable(output)}: ${count} pieces, ${sum.kept} of them there already`;
  const angles = `volume ${figure(quality.volume)}, dihedral angles ${quality.minDihedral.toFixed(2)}°–${quality.maxDihedral.toFixed(2)}°`;
  run.finish(
    flags.json,
    {
      figures: { ...sum, piece: rank?.index, pieces: count, ...(sum.tets > 0 && { quality }) },
      lines: [
        sum.made > 0 ? `${what}, ${words(sum.tets)} tets made` : `${what}, nothing to do`,
        ...(sum.tets > 0 ? [angles] : []),
      ],
    },
    describeMethod({ ...plan, guarantee: { dihedral: plan.dihedral } }, 'dihedral'),
  );
}

import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { TetkitError, type TetMesh } from '@tetkit/core';
import { encodeMesh, writePieceIndex } from '@tetkit/io';
import { stamp, STAMP_BYTES, stampOf } from '@tetkit/io/internal';
import { planPieces, type MesherInput } from '@tetkit/mesher';
import { POOR_ANGLE, qualityReport } from '@tetkit/quality';
import { loadJob, type MeshFlags } from '../mesh-input.js';
import type { Run, Summary } from '../run.js';
import { missedStrict } from '../strict.js';
import {
  count as words,
  describeMethod,
  describeMiss,
  figure,
  volumeAndAngles,
} from '../summaries.js';
import { printable } from '../terminal.js';
import { checkWritable, isPieceIndex, removeLeftovers, writeFiles } from '../write-output.js';
import { fingerprint } from './fingerprint.js';
import { missingRanks } from './rank.js';

/** What the pieces of one mesh share. */
interface PieceSet {
  plan: ReturnType<typeof planPieces>;
  count: number;
  /** The fingerprint with which each file is stamped. */
  job: string;
  flags: MeshFlags;
}

/** Sums and extremes over the pieces that this process has seen to. */
interface Totals {
  counts: { tets: number; vertices: number; made: number; kept: number };
  quality: { volume: number; notPositive: number; minDihedral: number; maxDihedral: number };
  /** The first point of the worst tet of the piece with the least angle. */
  worstPlace?: number[];
}

/** What the audit checks, and no piece can tell on its own. */
const NOT_AUDITED = ['surface-dropped', 'volume-error', 'non-manifold'];

function piecePath(indexPath: string, index: number): string {
  return `${indexPath.slice(0, -'.pvtu'.length)}_${index}.vtu`;
}

/** The stamp comes last, so a file that has it is also whole. */
function hasStamp(path: string, job: string): boolean {
  if (!existsSync(path)) return false;
  const file = openSync(path, 'r');
  try {
    const tail = new Uint8Array(STAMP_BYTES);
    const tailStart = Math.max(0, fstatSync(file).size - STAMP_BYTES);
    const length = readSync(file, tail, 0, STAMP_BYTES, tailStart);
    return stampOf(tail.subarray(0, length)) === job;
  } finally {
    closeSync(file);
  }
}

function* stamped(chunks: Iterable<Uint8Array>, job: string): Generator<Uint8Array> {
  yield* chunks;
  yield stamp(job);
}

/** Whether an earlier run made this piece. The index file belongs to piece 0. */
function isMade(index: number, { job, flags: { output } }: PieceSet, run: Run): boolean {
  if (!hasStamp(run.locate(piecePath(output, index)), job)) return false;
  return index > 0 || hasStamp(run.locate(output), job);
}

function placeOf({ points, tets }: TetMesh, tet: number): number[] {
  return [...points.subarray(3 * tets[4 * tet], 3 * tets[4 * tet] + 3)];
}

/** Meshes and writes one piece, unless it is there already, and adds it to `totals`. */
async function makePiece(index: number, set: PieceSet, run: Run, totals: Totals): Promise<void> {
  const { plan, count, job, flags } = set;
  const { counts, quality } = totals;
  if (isMade(index, set, run)) {
    counts.kept++;
    return;
  }
  const piece = await run.stage('mesh', () => plan.piece(index, count));
  const { tets, volume, notPositive, measures } = await run.stage('quality', () =>
    qualityReport(piece, { measures: ['dihedral'], worst: 1 }),
  );

  const path = piecePath(flags.output, index);
  const files = [
    { path, chunks: stamped(encodeMesh(piece, path, { ...flags, ...run.task }), job) },
  ];
  if (index === 0) {
    const names = Array.from({ length: count }, (_, n) => basename(piecePath(flags.output, n)));
    files.push({ path: flags.output, chunks: stamped([writePieceIndex(piece, names)], job) });
  }
  for (const file of files) removeLeftovers(run.locate(file.path));
  await writeFiles(files, run);

  counts.made++;
  counts.tets += tets;
  counts.vertices += piece.points.length / 3;
  quality.volume += volume;
  quality.notPositive += notPositive;
  if (measures.dihedral.min < quality.minDihedral) {
    totals.worstPlace = placeOf(piece, measures.dihedral.worst[0].cell);
  }
  quality.minDihedral = Math.min(quality.minDihedral, measures.dihedral.min);
  quality.maxDihedral = Math.max(quality.maxDihedral, measures.dihedral.max);
}

/** Makes the one piece of `--piece`, or all in turn. */
async function makePieces(set: PieceSet, run: Run): Promise<Totals> {
  const totals = {
    counts: { tets: 0, vertices: 0, made: 0, kept: 0 },
    quality: { volume: 0, notPositive: 0, minDihedral: Infinity, maxDihedral: -Infinity },
  };
  const rank = set.flags.piece;
  if (rank) {
    await makePiece(rank.index, set, run, totals);
    return totals;
  }
  for (let index = 0; index < set.count; index++) {
    run.terminal.showProgress({ stage: `piece ${index}`, fraction: index / set.count });
    await makePiece(index, set, run, totals);
  }
  return totals;
}

function describePieces({ count, flags }: PieceSet, { counts, quality }: Totals): Summary {
  const { output, piece: rank } = flags;
  const what = rank
    ? `${printable(piecePath(output, rank.index))}: piece ${rank.index} of ${count}`
    : `${printable(output)}: ${count} pieces, ${counts.kept} of them there already`;
  const done = counts.made > 0 ? `${words(counts.tets)} tets made` : 'nothing to do';
  const figures = { ...counts, piece: rank?.index, pieces: count };
  const headline = `${what}, ${done}`;
  if (counts.tets === 0) return { figures, lines: [headline] };
  return {
    figures: { ...figures, quality },
    lines: [headline, volumeAndAngles(quality.volume, quality.minDihedral, quality.maxDihedral)],
  };
}

/** Of the audit's four checks, pieces get only that of their angles. */
function auditPieces({ quality, worstPlace = [] }: Totals, flags: MeshFlags, run: Run): Summary[] {
  const isPoor = quality.minDihedral < POOR_ANGLE;
  if (isPoor) {
    const least = Math.floor(100 * quality.minDihedral) / 100;
    run.warn({
      code: 'poor-angles',
      message: `dihedral angles go down to ${least}°, with the worst tet at (${worstPlace.map(figure).join(', ')}); join the pieces, and use improve with --min-dihedral`,
    });
  }
  const line =
    'not audited in pieces: volumes, distances, dropped surface and non-manifold edges; angles are checked in the pieces made now';
  return [
    { figures: { notAudited: NOT_AUDITED }, lines: [line] },
    describeMiss(missedStrict(run, flags.strict)),
  ];
}

/** Cleaving mends its poor tets only in a whole mesh, which the user should know. */
function describeMending({ plan }: PieceSet): Summary {
  if (plan.method !== 'cleave') return { figures: {}, lines: [] };
  const line = `pieces keep the bound of ${plan.dihedral?.[0]}°, and are not mended to 12°; improve --min-dihedral 12 mends the joined mesh`;
  return { figures: { mended: false }, lines: [line] };
}

function checkFlags({ output, surfaceOnly }: MeshFlags, run: Run): void {
  if (!isPieceIndex(output)) {
    throw new TetkitError(
      'bad-option',
      `pieces need an output that ends in .pvtu, not "${output}"`,
    );
  }
  if (surfaceOnly) throw new TetkitError('bad-option', 'a surface cannot be made in pieces');
  checkWritable(output, run);
}

function isLabelMap(input: MesherInput): boolean {
  return typeof input === 'object' && 'values' in input && 'affine' in input;
}

/** Makes a mesh in pieces. Each is a file beside the index, and those that are there already are kept. */
export async function meshPieces(paths: string[], flags: MeshFlags, run: Run): Promise<void> {
  const rank = flags.piece;
  checkFlags(flags, run);
  const missing = missingRanks(rank);
  if (missing) run.warn(missing);
  const { input, options } = await loadJob(paths, flags, run);
  // When all pieces are made in turn, the bar counts pieces and not their stages.
  const onProgress = rank ? run.task.onProgress : undefined;
  const plan = await run.stage('mesh', () => planPieces(input, { ...options, onProgress }));
  const count = rank?.count ?? flags.pieces ?? plan.count;
  const set = { plan, count, flags, job: fingerprint(run.filesRead, flags, run, count) };
  if (count > 1 && rank?.index === 0 && flags.keepVolumes && isLabelMap(input)) {
    run.warn({
      code: 'not-scalable',
      message:
        'each process measures the whole mesh, to keep the volumes of labels; with --no-keep-volumes it meshes only its own piece',
    });
  }

  const totals = await makePieces(set, run);
  if (totals.counts.made === count && totals.counts.tets === 0) {
    throw new TetkitError(
      'no-volume',
      `no tet fits inside the shape at size ${figure(plan.size)}; use a smaller size`,
    );
  }
  run.finish(
    flags.json,
    describePieces(set, totals),
    describeMethod({ ...plan, guarantee: { dihedral: plan.dihedral } }, 'dihedral'),
    describeMending(set),
    ...auditPieces(totals, flags, run),
  );
}

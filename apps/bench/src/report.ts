import type { Measurement } from './measure.js';
import type { Peers } from './peers.js';

export interface SuiteContext {
  inputs?: string;
  /** A folder for drawings. */
  figures?: string;
  /** How many parts to make one model of, instead of taking each input alone. */
  parts?: number;
  repeats: number;
  scale: number;
  peers: Peers;
  /** A folder for scratch files. */
  folder: string;
}

export interface Row extends Partial<Measurement> {
  name: string;
  /** How many times faster than each peer, or another ratio that the key names; undefined if the peer is missing. */
  ratios: Record<string, number | undefined>;
  failure?: string;
  /** The least dihedral angle of the result, in degrees. */
  worstAngle?: number;
  /** What `cells` counts, if not cells. */
  unit?: string;
}

export type Suite = (context: SuiteContext) => Row[] | Promise<Row[]>;

const short = (value: number): string => String(Number(value.toPrecision(3)));

function formatRow(row: Row): string {
  const { name, cells, seconds, peakBytes, stages = {}, ratios, failure, unit = 'cell' } = row;
  const lines = [name];
  if (failure) lines.push(`failed: ${failure}`);
  if (cells && seconds) {
    lines.push(
      `${cells.toLocaleString('en-US')} ${unit}s in ${short(seconds)} s, ${short(cells / seconds / 1e6)} M a second`,
    );
  }
  if (cells && peakBytes) {
    lines.push(
      `peak memory ${short(peakBytes / 2 ** 20)} MiB, ${short(peakBytes / cells)} bytes for each ${unit}`,
    );
  }
  if (row.worstAngle) lines.push(`worst angle ${short(row.worstAngle)}°`);
  const times = Object.entries(stages).map(([stage, time]) => `${stage} ${time.toFixed(3)}`);
  if (times.length > 0) lines.push(`seconds by stage: ${times.join(', ')}`);
  for (const [key, ratio] of Object.entries(ratios)) {
    if (ratio) lines.push(`${short(ratio)}× ${key}`);
  }
  return lines.join('\n  ');
}

export function formatTable(rows: Row[]): string {
  return rows.map(formatRow).join('\n');
}

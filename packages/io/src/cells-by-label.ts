import { groupBy, TripleTable } from '@tetkit/core/internal';

/** The chosen cells apart by label, lowest label first. Without labels all have the label 0. */
export function cellsByLabel(
  labels: Int32Array | undefined,
  chosen: Int32Array,
): { label: number; cells: Int32Array }[] {
  const table = new TripleTable();
  const groupOf = new Int32Array(chosen.length);
  for (let n = 0; n < chosen.length; n++) groupOf[n] = table.add(labels?.[chosen[n]] ?? 0, 0, 0);
  const { starts, members } = groupBy(groupOf, table.size);
  const cells = members.map((at) => chosen[at]);
  return Array.from({ length: table.size }, (_, n) => ({
    label: table.keys[3 * n],
    cells: cells.subarray(starts[n], starts[n + 1]),
  })).sort((a, b) => a.label - b.label);
}

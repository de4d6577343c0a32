import type { Box } from '@tetkit/core';
import type { Editor } from '@tetkit/editing';
import { HULL } from '../insertion/background.js';
import type { Labelling } from '../labelling.js';
import type { Job } from '../soup/job.js';
import { PatchTable } from './patch-table.js';
import { selectsNothing } from './rules.js';

/** The name of the inner faces that nothing else has named. In `boundary`, a solver would hang a condition on them. */
const INNER_REST = 'interface';

/** For each tag of a wall, whether it has a material on one side only. The walls of a tag are between the same two labels. */
function findTags(editor: Editor): Map<number, boolean> {
  const { tags, opposite, slots } = editor.mesh;
  const isOuter = new Map<number, boolean>();
  for (let h = 0; h < 4 * slots; h++) {
    if (tags[h] <= HULL || isOuter.has(tags[h]) || !editor.isSolid(h >> 2)) continue;
    isOuter.set(tags[h], !editor.isSolid(opposite[h] >> 2));
  }
  return isOuter;
}

/**
 * Settles the patches of a named soup, now that it is known which of its faces are walls, and which are inner ones. A
 * condition leaves those as they were, unless it holds on no outer face, and so can mean nothing else.
 */
export function settlePatches(
  job: Job,
  editor: Editor,
  sheetOfTag: number[],
  labelling: Labelling,
): Labelling {
  if (!job.patchNames) return labelling;
  const rules = job.options.patches ?? [];
  const tags = [...findTags(editor)];
  const outerPatches = new Set(
    tags.filter(([, isOuter]) => isOuter).map(([tag]) => labelling.patchOfTag[tag]),
  );
  const ruled = new Set<string | undefined>(rules.map(({ name }) => name));
  const table = new PatchTable(Object.values(labelling.patchOfTag), labelling.patchNames);

  const patchOfTag = labelling.patchOfTag.slice();
  for (const [tag, isOuter] of tags) {
    const { number, innerNumber } = job.sheets[sheetOfTag[tag]];
    patchOfTag[tag] = number ?? patchOfTag[tag];
    const isForInner =
      ruled.has(table.nameOf(patchOfTag[tag])) && !outerPatches.has(patchOfTag[tag]);
    if (isOuter || isForInner || innerNumber === undefined) continue;
    const isNameless = innerNumber === 0 && table.nameOf(0) === undefined;
    patchOfTag[tag] = isNameless ? table.numberOf(INNER_REST) : innerNumber;
  }

  const patchNames = table.namesOf(tags.map(([tag]) => patchOfTag[tag]));
  const inSoup = new Set(job.sheets.map(({ number = 0 }) => table.nameOf(number)));
  const inMesh = new Set(Object.values(patchNames));
  const lost = rules.find(({ name }) => inSoup.has(name) && !inMesh.has(name));
  if (lost) {
    const [x0, y0, z0, x1, y1, z1] = job.box.map((x) => x / job.scale);
    const box: Box = [x0, y0, z0, x1, y1, z1];
    throw selectsNothing(lost, box, ' that bounds the mesh');
  }
  return { ...labelling, patchOfTag, patchNames };
}

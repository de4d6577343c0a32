import type { LabelNames } from '@tetkit/core';
import { patchesOfSheets, type SheetPatches } from './naming/sheet-patches.js';
import { ENVELOPE_DEFAULTS } from './options.js';
import type { Job } from './soup/job.js';
import { outsideMaterialOf } from './soup/materials.js';

/** The patch of the loose sheets that have none, or only that of the whole surface, which is left to its boundary. */
const SHEET_NAME = 'sheet';

/** The numbers and names of a mesh's materials and patches. */
export interface Labelling {
  materialNames: LabelNames;
  patchNames: LabelNames;
  /** The patch of the walls with each tag. */
  patchOfTag: number[];
}

/** The patch of each sheet. A loose one keeps the name that it came with, whatever the rules have named, and joins a patch of that name. */
function numberPatches(job: Job): SheetPatches {
  const { parts, sheets } = job;
  const closed = patchesOfSheets({ ...job, sheets: sheets.filter(({ isLoose }) => !isLoose) });
  const numbers = [...closed.numbers];
  const patchNames = { ...closed.patchNames };
  const numberOfName = new Map(Object.entries(patchNames).map(([n, name]) => [name, Number(n)]));
  let last = [...numbers, ...numberOfName.values()].reduce((a, b) => Math.max(a, b), 0);
  for (const { part, patch } of sheets.slice(numbers.length)) {
    const { surface, patches } = parts[part];
    const isOnlyPatch = patches.length === 1 && surface.triangles.length > 0;
    const own = surface.patchNames?.[patch];
    const name = isOnlyPatch || (patch === 0 && !own) ? SHEET_NAME : own;
    if (name === undefined) {
      numbers.push(parts.length === 1 ? patch : ++last);
      continue;
    }
    const number = numberOfName.get(name) ?? ++last;
    numberOfName.set(name, number);
    patchNames[number] = name;
    numbers.push(number);
  }
  return { numbers, patchNames };
}

/** A part's own name, or else that of its patch if it has only one, like the one solid of an STL file. */
function nameOfPart({ parts }: Job, part: number): string | undefined {
  const { surface, patches } = parts[part];
  return (
    surface.materialName ?? (patches.length === 1 ? surface.patchNames?.[patches[0]] : undefined)
  );
}

/** A material that is one input takes that input's name. The space round the shape is called `outside`. */
function nameMaterials(job: Job): LabelNames {
  const { combine = ENVELOPE_DEFAULTS.combine, outside } = job.options;
  const inputCount = job.parts.length - (job.bounds ? 1 : 0);
  const names: LabelNames = {};
  const inputsAreMaterials = outside !== 'only' && (combine === 'materials' || inputCount === 1);
  if (inputsAreMaterials) {
    for (let part = 0; part < inputCount; part++) {
      const name = nameOfPart(job, part);
      if (name) names[part + 1] = name;
    }
  }
  if (outside) names[outsideMaterialOf(inputCount, job.options)] = 'outside';
  return names;
}

/** Numbers and names the walls' patches, and the materials unless they are regions that have their names. */
export function labellingOf(job: Job, sheetOfTag: number[], regionNames?: LabelNames): Labelling {
  const { numbers, patchNames } = numberPatches(job);
  return {
    materialNames: regionNames ?? nameMaterials(job),
    patchNames,
    patchOfTag: sheetOfTag.map((sheet) => numbers[sheet]),
  };
}

import { TetkitError, type EditableMesh, type LabelNames } from '@tetkit/core';
import { Constraints, Editor, FIXED_GUARD, TetShape } from '@tetkit/editing';
import { buildBvh, closestPoint } from '@tetkit/surface';
import { nameRegions } from '../inner/name-regions.js';
import { FILLER } from '../insertion/background.js';
import { outsideMaterialOf } from '../soup/materials.js';
import type { Settings } from '../soup/settings.js';
import { sheetOf, type Joined } from './join-inputs.js';
import type { FillOptions } from './options.js';

/** The number of each sheet's patch in the mesh, and the names of those numbers. */
export interface Patches {
  numbers: number[];
  patchNames: LabelNames;
}

/** A lone surface keeps its numbers; the patches of several are numbered on from 1. */
export function numberPatches({ parts, sheets }: Joined): Patches {
  const numbers = sheets.map(({ patch }, sheet) => (parts.length === 1 ? patch : sheet + 1));
  const patchNames: LabelNames = {};
  for (const [sheet, { part, patch }] of sheets.entries()) {
    const name = parts[part].patchNames?.[patch];
    if (name !== undefined) patchNames[numbers[sheet]] = name;
  }
  return { numbers, patchNames };
}

/** The sheets that a name or a number stands for. */
export function sheetsCalled(key: string, { numbers, patchNames }: Patches): number[] {
  const where = (test: (patch: number) => boolean): number[] =>
    [...numbers.keys()].filter((sheet) => test(numbers[sheet]));
  const named = where((patch) => patchNames[patch] === key);
  return named.length > 0 ? named : where((patch) => String(patch) === key);
}

/** Whether the triangles of each sheet are to be kept. Those of the box never are. */
export function keptSheets(
  { sheets }: Joined,
  inputCount: number,
  patches: Patches,
  keys: string[] | undefined,
): boolean[] {
  const isKept = sheets.map(({ part }) => !keys?.length && part < inputCount);
  for (const key of keys ?? []) {
    const meant = sheetsCalled(key, patches).filter((sheet) => sheets[sheet].part < inputCount);
    for (const sheet of meant) isKept[sheet] = true;
    if (meant.length > 0) continue;
    const own = patches.numbers.filter((_, sheet) => sheets[sheet].part < inputCount);
    const known = own.map((patch) => JSON.stringify(patches.patchNames[patch] ?? patch));
    throw new TetkitError(
      'bad-option',
      `there is no patch ${JSON.stringify(key)} to keep; the surface has ${known.join(', ')}`,
    );
  }
  return isKept;
}

/** A material that is one input takes that input's name, or that of its only patch. The space round the shape is called `outside`. */
export function nameMaterials(
  joined: Joined,
  inputCount: number,
  options: FillOptions,
): LabelNames {
  const { combine = 'materials', outside } = options;
  const names: LabelNames = {};
  const inputsAreMaterials = outside !== 'only' && (combine === 'materials' || inputCount === 1);
  for (let part = 0; inputsAreMaterials && part < inputCount; part++) {
    const { materialName, patchNames } = joined.parts[part];
    const own = joined.sheets.filter((sheet) => sheet.part === part);
    const name = materialName ?? (own.length === 1 ? patchNames?.[own[0].patch] : undefined);
    if (name) names[part + 1] = name;
  }
  if (outside) names[outsideMaterialOf(inputCount, options)] = 'outside';
  return names;
}

/** Numbers and names the spaces as the envelope method does its regions. With a box, the first space within it is the outside. */
export function nameSpaces(
  mesh: EditableMesh,
  joined: Joined,
  { epsilon, bounds }: Settings,
): LabelNames {
  const editor = new Editor({
    mesh,
    constraints: new Constraints(0),
    guard: FIXED_GUARD,
    metric: new TetShape({ angles: false }),
    filler: { label: FILLER, lenience: 1 },
  });
  const bvh = buildBvh({ points: mesh.points, triangles: joined.triangles });
  const sheetAt = ([x, y, z]: Float64Array): number =>
    sheetOf(joined, closestPoint(bvh, x, y, z).triangle);
  const parts = joined.parts.map((surface) => ({ surface }));
  return nameRegions({ parts, sheets: joined.sheets, epsilon }, editor, sheetAt, bounds && 1);
}

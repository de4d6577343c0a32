/* What a click or a change does to the other settings of the workbench. */
import { readRows, readSettings, type Row, type Settings } from '../pipelines/controls.js';
import type { Pick } from '../viewer/panel-view.js';
import type { ListKey } from './lists.js';
import { pointText } from './point-text.js';
import { STEPS } from './steps.js';

/** The lists whose rows are about a patch. */
const ON_PATCHES: ListKey[] = ['sizes', 'walls', 'heat'];

/** The settings that suit any file. */
const PORTABLE = ['example', 'size', 'method', 'graded', 'then', 'share', 'format'];

/** New settings, and the name of the entry that the user will want to type in. */
export interface Edit {
  changes: Settings;
  focus?: string;
}

/** The first step, with the initial value of all that was about the last file. */
export function startAfresh(): Settings {
  const controls = STEPS.flatMap((step) => step.controls);
  const ofFile = controls.filter(({ key }) => !PORTABLE.includes(key));
  return { ...readSettings(ofFile, ''), step: 'file', cut: '100', colour: 'auto' };
}

/** Rows about a patch follow it when it gets another name, and go when it goes. */
export function followPatches(settings: Settings, patches: string): Settings {
  const [before, after] = [settings.patches, patches].map((text) =>
    readRows(text).map(({ name }) => name.trim()),
  );
  function follow(row: Row): Row[] {
    const place = before.indexOf(row.patch);
    if (place < 0 || after.includes(row.patch)) return [row];
    const patch = after.length === before.length ? after[place] : '';
    return patch ? [{ ...row, patch }] : [];
  }
  return Object.fromEntries(
    ON_PATCHES.map((key) => [key, JSON.stringify(readRows(settings[key]).flatMap(follow))]),
  );
}

function nameFace(
  settings: Settings,
  { point, patch }: Pick,
  radius: number,
  joins: boolean,
): Edit {
  const rows = readRows(settings.patches);
  const known = rows.findIndex(({ name, where }) => name.trim() === patch && where.startsWith('@'));
  if (known >= 0) return { changes: {}, focus: `patches.${known}.name` };
  let number = 1;
  while (rows.some(({ name }) => name === `patch${number}`)) number++;
  const last = joins ? rows.at(-1)?.name : undefined;
  const row = { name: last ?? `patch${number}`, where: `@${pointText(point, radius)}` };
  return {
    changes: { patches: JSON.stringify([...rows, row]) },
    focus: last === undefined ? `patches.${rows.length}.name` : undefined,
  };
}

/** Finds or adds the row of a patch in a list. */
function listPatch(settings: Settings, key: ListKey, fresh: Row, column: string): Edit {
  const rows = readRows(settings[key]);
  const known = rows.findIndex(({ patch }) => patch === fresh.patch);
  if (known >= 0) return { changes: {}, focus: `${key}.${known}.${column}` };
  return {
    changes: { [key]: JSON.stringify([...rows, fresh]) },
    focus: `${key}.${rows.length}.${column}`,
  };
}

/** What a click on the model does in the step that is open. With `joins`, a face is added to the last patch. */
export function editForPick(
  settings: Settings,
  pick: Pick,
  radius: number,
  joins: boolean,
): Edit | undefined {
  const { patch } = pick;
  // A face that only the cut shows is in no patch.
  if (patch === undefined) return undefined;
  switch (settings.step) {
    case 'faces':
      return nameFace(settings, pick, radius, joins);
    case 'mesh':
      return listPatch(settings, 'sizes', { patch, size: '' }, 'size');
    case 'layers':
      return Number(settings.layers) > 0
        ? listPatch(settings, 'walls', { patch }, 'patch')
        : undefined;
    case 'heat':
      return listPatch(
        settings,
        'heat',
        { patch, kind: 'temperature', value: '', transfer: '' },
        'value',
      );
    default:
      return undefined;
  }
}

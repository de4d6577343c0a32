import { METHODS } from '@tetkit/mesher';
import { FORMATS } from '../jobs/formats.js';
import {
  named,
  OFF,
  readRows,
  type Control,
  type Settings,
  type Step,
} from '../pipelines/controls.js';
import { LISTS } from './lists.js';

const entry = (key: string, label: string, placeholder: string, initial = ''): Control => ({
  kind: 'entry',
  key,
  label,
  placeholder,
  initial,
});
const count = (key: string, label: string, max: number): Control => ({
  kind: 'range',
  key,
  label,
  initial: '0',
  min: 0,
  max,
  step: 1,
  isCostly: true,
});
const slot = (key: string): Control => ({ kind: 'slot', key, label: '', initial: '' });
const above0 =
  (key: string) =>
  (settings: Settings): boolean =>
    Number(settings[key]) > 0;

function some(number: number, one: string, several = `${one}s`): string {
  if (number === 0) return 'optional';
  return `${number} ${number === 1 ? one : several}`;
}

/** The steps of the workbench. Each shows the job as far as itself. */
export const STEPS: Step[] = [
  {
    key: 'file',
    title: 'Open a file',
    about:
      'A surface, a CAD part, a scan or a mesh. Drop files that belong together at once. Defects are marked; a surface need not be mended first.',
    summary: () => '',
    controls: [
      slot('opener'),
      {
        kind: 'select',
        key: 'example',
        label: 'Or try an example',
        initial: 'knot',
        choices: {
          bracket: 'bracket (OBJ)',
          stand: 'stand (STEP)',
          knot: 'knot (STL)',
          pawn: 'pawn (GLB)',
          cell: 'cell (label map)',
        },
      },
      entry('iso', 'Mesh where the scan is above', ''),
    ],
  },
  {
    key: 'faces',
    title: 'Name faces',
    about:
      'A solver puts its conditions on named faces, called patches. Click a face, then type its name. Shift-click adds a face to the last patch.',
    summary: ({ patches }) =>
      some(new Set(readRows(patches).map(({ name }) => name)).size, 'patch', 'patches'),
    controls: [LISTS.patches, entry('crease', 'Faces end at edges sharper than', '40 degrees')],
  },
  {
    key: 'mesh',
    title: 'Mesh',
    about: 'Sizes are edge lengths, in the units of the file or as a % of its diagonal.',
    summary: () => '',
    controls: [
      {
        kind: 'range',
        key: 'size',
        label: 'Size',
        initial: '4',
        min: 0.3,
        max: 15,
        step: 0.1,
        isCostly: true,
        unit: '%',
      },
      { ...LISTS.sizes, hint: 'Click the model to add the patch there.' },
      LISTS.boxes,
      {
        kind: 'select',
        key: 'method',
        label: 'Method',
        initial: 'auto',
        choices: { auto: 'automatic', ...named(METHODS) },
        isHalf: true,
      },
      { ...entry('epsilon', 'Tolerance', '0.1%'), isHalf: true },
      { kind: 'toggle', key: 'graded', label: 'Graded', initial: OFF },
      {
        kind: 'select',
        key: 'then',
        label: 'Then',
        initial: 'keep',
        choices: { keep: 'keep it', improve: 'improve it', simplify: 'simplify it' },
      },
      {
        kind: 'range',
        key: 'share',
        label: 'Tets to keep',
        initial: '30',
        min: 1,
        max: 95,
        step: 1,
        isCostly: true,
        unit: '%',
        when: ({ then }) => then === 'simplify',
      },
    ],
  },
  {
    key: 'layers',
    title: 'Add layers',
    about: 'A flow solver needs thin prisms at walls. Move the cut under the picture to see them.',
    summary: ({ layers }) => some(Number(layers), 'layer'),
    controls: [
      count('layers', 'Layers', 20),
      { ...entry('first', 'First height', 'automatic'), when: above0('layers'), isHalf: true },
      { ...entry('growth', 'Growth', '1.2'), when: above0('layers'), isHalf: true },
      LISTS.walls,
    ],
  },
  {
    key: 'heat',
    title: 'Solve heat',
    about:
      'Steady conduction, in any consistent units. Click a patch to give it a condition. The other faces are insulated.',
    summary: ({ heat }) => some(readRows(heat).length, 'condition'),
    controls: [
      LISTS.heat,
      { ...entry('conductivity', 'Conductivity', '', '1'), isHalf: true },
      { ...entry('source', 'Heat per volume', '0'), isHalf: true },
      LISTS.conductors,
      count('adapt', 'Passes of adapting', 4),
      { ...entry('tets', 'Tets to end with', 'as many as before'), when: above0('adapt') },
    ],
  },
  {
    key: 'download',
    title: 'Download',
    about: 'The mesh in the picture, with its patches and materials.',
    summary: () => '',
    controls: [
      { kind: 'select', key: 'format', label: 'Format', initial: 'inp', choices: FORMATS },
      slot('save'),
    ],
  },
];

export const placeOfStep = (key: string): number => STEPS.findIndex((step) => step.key === key);

/** Which step is open. A URL that names none shows the mesh. */
export const STEP_CONTROL: Control = {
  kind: 'steps',
  key: 'step',
  label: 'Step',
  initial: 'mesh',
  choices: named(STEPS.map(({ key }) => key)),
};

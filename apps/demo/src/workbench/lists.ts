import type { Column, ListControl } from '../pipelines/controls.js';

export const NO_ROWS = '[]';

export type ListKey = 'patches' | 'sizes' | 'boxes' | 'walls' | 'heat' | 'conductors';

const PATCH: Column = { key: 'patch', label: 'Patch', offers: 'patchNames' };
const SIZE: Column = { key: 'size', label: 'Size', placeholder: '0.5 or 1%' };

const list = (key: ListKey, label: string, add: string, columns: Column[]): ListControl => ({
  kind: 'list',
  key,
  label,
  add,
  columns,
  initial: NO_ROWS,
});

/** The settings of the workbench that have a row for each of several things. */
export const LISTS: Record<ListKey, ListControl> = {
  patches: {
    ...list('patches', 'Your patches', 'Add by a condition', [
      { key: 'name', label: 'Name' },
      { key: 'where', label: 'Where', placeholder: 'z<0.1 and nz<0', isCode: true },
    ]),
    colouredBy: 'name',
  },
  sizes: list('sizes', 'Finer on a patch', 'Add a patch', [
    { key: 'patch', label: 'Patch or material', offers: 'allNames' },
    SIZE,
  ]),
  boxes: list('boxes', 'Finer in a box', 'Add a box', [
    { key: 'from', label: 'From x, y, z', isCode: true },
    { key: 'to', label: 'To x, y, z', isCode: true },
    SIZE,
  ]),
  walls: {
    ...list('walls', 'Walls', 'Add a wall', [PATCH]),
    when: ({ layers }) => Number(layers) > 0,
    hint: 'With none listed, every face but open ends, inlets and outlets is a wall.',
  },
  heat: list('heat', 'Conditions', 'Add a condition', [
    PATCH,
    {
      key: 'kind',
      label: 'Condition',
      choices: { temperature: 'temperature', flux: 'heat flux', convection: 'convection' },
    },
    {
      key: 'value',
      label: ({ kind }) =>
        ({ flux: 'Heat coming in, per area', convection: 'Air temperature' })[kind] ??
        'Temperature',
    },
    { key: 'transfer', label: 'Transfer coefficient', when: ({ kind }) => kind === 'convection' },
  ]),
  conductors: list('conductors', 'Other conductivities', 'Add a material', [
    { key: 'material', label: 'Material', offers: 'materialNames' },
    { key: 'value', label: 'Conductivity' },
  ]),
};

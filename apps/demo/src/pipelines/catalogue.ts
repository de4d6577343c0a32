import { FAMILIES } from '@tetkit/elements';
import { PRESETS } from '@tetkit/stencils';
import { STEP_CONTROL, STEPS } from '../workbench/steps.js';
import { named, OFF, ON, type Control, type Settings, type Step } from './controls.js';

/** A pipeline as the page sees it. What it does is in the worker. */
export interface Pipeline {
  title: string;
  about: string;
  /** A change to one of these runs the pipeline again. */
  controls: Control[];
  /** If it has steps, the controls are shown under those. */
  steps?: Step[];
  /** The settings that its tab opens with, if not the initial ones. */
  opening?: string;
  /** These only change the drawing. */
  view: Control[];
}

const cut = (initial: number, axis: string): Control[] => [
  { kind: 'range', key: 'cut', label: 'Cut', initial: `${initial}`, min: 0, max: 100, step: 0.1 },
  { kind: 'select', key: 'axis', label: 'Across', initial: axis, choices: named(['x', 'y', 'z']) },
];
const shrink = (initial: number): Control => ({
  kind: 'range',
  key: 'shrink',
  label: 'Shrink',
  initial: `${initial}`,
  min: 0,
  max: 60,
  step: 1,
});
const COLOUR: Control = { kind: 'offered', key: 'colour', label: 'Colour', initial: 'auto' };
const is =
  (key: string, ...values: string[]) =>
  (settings: Settings): boolean =>
    values.includes(settings[key]);

export type PipelineName = 'stuffing' | 'hybrid' | 'pyramid' | 'file';

export const PIPELINES: Record<PipelineName, Pipeline> = {
  stuffing: {
    title: 'Isosurface stuffing',
    about:
      'Lay a lattice over a shape, warp it to the surface and fill it from stencils. The angles are guaranteed.',
    controls: [
      {
        kind: 'select',
        key: 'shape',
        label: 'Shape',
        initial: 'blob',
        choices: {
          ...named(['blob', 'sphere', 'torus', 'cage', 'gyroid']),
          formula: 'your formula',
        },
      },
      {
        kind: 'text',
        key: 'formula',
        label: 'Negative inside, within ±1.2',
        initial: 'x^4+y^4+z^4-x^2-y^2-z^2+0.4',
        when: is('shape', 'formula'),
      },
      {
        kind: 'steps',
        key: 'step',
        label: 'Step',
        initial: 'stencils',
        choices: {
          lattice: '1. Lattice or octree',
          cuts: '2. Cut points',
          warp: '3. Warp',
          stencils: '4. Stencils',
        },
      },
      {
        kind: 'range',
        key: 'size',
        label: 'Size',
        initial: '0.12',
        min: 0.025,
        max: 0.4,
        step: 0.005,
      },
      {
        kind: 'select',
        key: 'preset',
        label: 'Preset',
        initial: 'min-dihedral',
        choices: named(Object.keys(PRESETS)),
      },
      { kind: 'toggle', key: 'graded', label: 'Graded', initial: OFF },
    ],
    view: [...cut(55, 'y'), COLOUR],
  },
  hybrid: {
    title: 'Hybrid to tets',
    about:
      'Each quadrilateral is cut by the diagonal from its smallest vertex number, so neighbours agree without looking at each other.',
    controls: [
      {
        kind: 'select',
        key: 'cells',
        label: 'Cells',
        initial: 'all',
        choices: {
          all: 'all four kinds',
          hexahedron: 'hexahedra',
          prism: 'prisms',
          pyramid: 'pyramids',
        },
      },
      {
        kind: 'range',
        key: 'cubes',
        label: 'Cubes a side',
        initial: '3',
        min: 1,
        max: 16,
        step: 1,
      },
      {
        kind: 'range',
        key: 'numbering',
        label: 'Vertex numbering',
        initial: '0',
        min: 0,
        max: 20,
        step: 1,
      },
      { kind: 'toggle', key: 'diagonals', label: 'Mark the chosen diagonals', initial: ON },
      { kind: 'toggle', key: 'iso', label: 'Isosurface', initial: ON },
      {
        kind: 'range',
        key: 'level',
        label: 'Distance from a corner',
        initial: '1',
        min: 0.05,
        max: 1.7,
        step: 0.01,
        when: is('iso', ON),
      },
    ],
    view: [...cut(67, 'z'), shrink(15), COLOUR],
  },
  pyramid: {
    title: 'Pyramid quadrature',
    about:
      'A Gauss rule on a cube, collapsed to the apex, integrates the rational functions that pyramids need.',
    controls: [
      { kind: 'range', key: 'rule', label: 'Rule', initial: '3', min: 0, max: 8, step: 1 },
      {
        kind: 'select',
        key: 'space',
        label: 'Space',
        initial: 'H1',
        choices: { H1: 'H1', Hcurl: 'H(curl)', Hdiv: 'H(div)', L2: 'L2' },
      },
      {
        kind: 'select',
        key: 'family',
        label: 'Family',
        initial: 'optimal',
        choices: named(FAMILIES),
        when: is('space', 'Hcurl'),
      },
      {
        kind: 'toggle',
        key: 'bernstein',
        label: 'Bernstein basis',
        initial: OFF,
        when: is('space', 'H1'),
      },
      {
        kind: 'toggle',
        key: 'nodal',
        label: 'Nodal basis',
        initial: OFF,
        when: ({ space, family }) => space === 'Hcurl' && family !== 'nigam-phillips',
      },
      { kind: 'range', key: 'order', label: 'Order', initial: '3', min: 1, max: 6, step: 1 },
      {
        kind: 'range',
        key: 'function',
        label: 'Function',
        initial: '6',
        min: 0,
        max: 999,
        step: 1,
      },
      { kind: 'toggle', key: 'warped', label: 'Converge on warped pyramids', initial: OFF },
    ],
    view: cut(100, 'y'),
  },
  file: {
    title: 'Workbench',
    about: '',
    opening: 'step=file&example=bracket',
    steps: STEPS,
    controls: [STEP_CONTROL, ...STEPS.flatMap(({ controls }) => controls)],
    view: [
      ...cut(100, 'y'),
      COLOUR,
      { kind: 'select', key: 'up', label: 'Up', initial: 'z', choices: named(['x', 'y', 'z']) },
    ],
  },
};

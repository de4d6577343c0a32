import type { Box } from '@tetkit/core';
import {
  blend,
  box,
  capsule,
  clip,
  difference,
  formula,
  sphere,
  torus,
  type Field,
} from '@tetkit/fields';
import type { PresetName } from '@tetkit/stencils';
import { stuffAsync } from '@tetkit/stuffing';
import type { Maker } from '../jobs/protocol.js';
import { literal, program } from '../scenes/code.js';
import { meshView } from '../scenes/mesh-view.js';
import { commandLine } from '../scenes/shell.js';
import { ON } from './controls.js';
import { latticeStep } from './lattice-steps.js';

const BOUNDS: Box = [-1.2, -1.2, -1.2, 1.2, 1.2, 1.2];
const GYROID =
  'max(x^2+y^2+z^2-1.3, abs(sin(4*x)*cos(4*y)+sin(4*y)*cos(4*z)+sin(4*z)*cos(4*x))-0.55)';

/** A shape, the code that makes it, and its formula if it has one. */
type Shape = [field: Field, code: string, formula?: string];

const typed = (text: string): Shape => [formula(text), `formula(${literal(text)})`, text];

const SHAPES: Record<string, (text: string) => Shape> = {
  blob: () => [
    blend(sphere(0.8, [-0.2, 0, -0.2]), capsule(0.3, [0, 0, 0], [0.7, 0.2, 0.7]), 0.4),
    'blend(sphere(0.8, [-0.2, 0, -0.2]), capsule(0.3, [0, 0, 0], [0.7, 0.2, 0.7]), 0.4)',
  ],
  sphere: () => [sphere(1), 'sphere(1)'],
  torus: () => [torus(0.75, 0.38), 'torus(0.75, 0.38)'],
  cage: () => [
    difference(box([-0.8, -0.8, -0.8, 0.8, 0.8, 0.8]), sphere(0.95)),
    'difference(box([-0.8, -0.8, -0.8, 0.8, 0.8, 0.8]), sphere(0.95))',
  ],
  gyroid: () => typed(GYROID),
  formula: typed,
};

export const stuffing: Maker = async (settings, task) => {
  const [shape, source, text] = SHAPES[settings.shape](settings.formula);
  const options = {
    size: Number(settings.size),
    preset: settings.preset as PresetName,
    graded: settings.graded === ON,
  };
  const opening = [`const shape = ${source};`, `const bounds: Box = ${literal(BOUNDS)};`];
  const frame = { centre: [0, 0, 0], radius: settings.shape === 'formula' ? 1.75 : 1.3 } as const;
  if (settings.step !== 'stencils') {
    const { lines, ...scene } = latticeStep(clip(shape, BOUNDS), settings.step, options, task);
    return { ...scene, frame, code: program(...opening, ...lines) };
  }
  const mesh = await stuffAsync(shape, { ...task, ...options, bounds: BOUNDS, maxTets: 8e6 });
  const { solid, ...quality } = meshView(mesh, mesh.guarantee.dihedral);
  const flags = { formula: text, bounds: BOUNDS.join(), ...options };
  return {
    ...quality,
    panels: [{ solid }],
    frame,
    command: text && commandLine('mesh', [], flags, `${settings.shape}.vtu`),
    download: { mesh, name: settings.shape },
    code: program(...opening, `const mesh = stuff(shape, { bounds, ${literal(options).slice(2)});`),
  };
};

import { orient, type TetMesh } from '@tetkit/core';
import {
  referenceCell,
  type Element,
  type ElementOptions,
  type Family,
  type Space,
} from '@tetkit/elements';
import { conicalRule, pyramidElement } from '@tetkit/pyramid-fe';
import type { Maker } from '../jobs/protocol.js';
import { literal, program } from '../scenes/code.js';
import { along, DIVERGING, INK, PALETTE } from '../scenes/colours.js';
import { count, tetSolid } from '../scenes/solids.js';
import { ON, type Settings } from './controls.js';
import { convergencePlot, exactnessTable } from './pyramid-figures.js';

const LAYERS = 20;
const BATCH = 256;
const PATHS = ['012', '021', '102', '120', '201', '210'];

/** In x, y and t = 1 - z the pyramid is x, y ≤ t, which is a union of the Kuhn tets of a grid. */
function finePyramid(): TetMesh {
  const numbers = new Map<string, number>();
  const points: number[] = [];
  const tets: number[] = [];
  const vertexAt = ([x, y, t]: number[]): number => {
    const key = `${x} ${y} ${t}`;
    const vertex = numbers.get(key) ?? points.push(x / LAYERS, y / LAYERS, 1 - t / LAYERS) / 3 - 1;
    numbers.set(key, vertex);
    return vertex;
  };
  for (let cube = 0; cube < LAYERS ** 3; cube++) {
    for (const path of PATHS) {
      const corners = [[0, 1, 2].map((axis) => Math.floor(cube / LAYERS ** axis) % LAYERS)];
      for (const axis of path) corners.unshift(corners[0].with(+axis, corners[0][+axis] + 1));
      if (corners.every(([x, y, t]) => x <= t && y <= t)) tets.push(...corners.map(vertexAt));
    }
  }
  const mesh = { points: Float64Array.from(points), tets: Int32Array.from(tets) };
  for (let at = 0; at < tets.length; at += 4) {
    const [a, b, c, d] = tets.slice(at, at + 4);
    if (orient(mesh.points, a, b, c, d) < 0) mesh.tets.set([b, a], at);
  }
  return mesh;
}

/** One function at each point. All of them at all points would be too many at a high order. */
function sample(element: Element, index: number, points: Float64Array): number[][] {
  const found: number[][] = [];
  for (let at = 0; at < points.length; at += 3 * BATCH) {
    const batch = points.subarray(at, at + 3 * BATCH);
    const { values } = element.tabulate(batch);
    const width = (3 * values.length) / batch.length / element.size;
    for (let from = width * index; from < values.length; from += width * element.size) {
      found.push([...values.subarray(from, from + width)]);
    }
  }
  return found;
}

function optionsOf({ space, family, order, bernstein, nodal }: Settings): ElementOptions {
  const isNodal = space === 'Hcurl' && family !== 'nigam-phillips' && nodal === ON;
  return {
    space: space as Space,
    order: Number(order),
    family: space === 'Hcurl' ? (family as Family) : undefined,
    basis: isNodal ? 'nodal' : space === 'H1' && bernstein === ON ? 'bernstein' : undefined,
  };
}

let fine: TetMesh | undefined;

export const pyramid: Maker = (settings, task) => {
  const k = Number(settings.rule);
  const rule = conicalRule(k);
  const options = optionsOf(settings);
  const element = pyramidElement(options);
  const index = Math.min(Number(settings.function), element.size - 1);
  task.onLimits({ function: { max: element.size - 1 } });
  fine ??= finePyramid();
  const values = sample(element, index, fine.points);
  const isVector = values[0].length === 3;
  const most = values.reduce((largest, value) => Math.max(largest, Math.hypot(...value)), 0);
  const pointColours = Int32Array.from(values, (value) =>
    along(DIVERGING, 0.5 + (isVector ? Math.hypot(...value) : value[0]) / most / 2),
  );

  const { points: corners, entities } = referenceCell('pyramid');
  const ends = entities.filter(({ dimension }) => dimension === 1).flatMap((edge) => edge.corners);
  const outline = {
    points: Float64Array.from(ends.flatMap((v) => [...corners.subarray(3 * v, 3 * v + 3)])),
    colour: INK,
  };
  const arrows = (isVector ? sample(element, index, rule.points) : []).flatMap((vector, q) => {
    const from = [...rule.points.subarray(3 * q, 3 * q + 3)];
    return [...from, ...from.map((x, axis) => x + (0.35 * vector[axis]) / most)];
  });
  const owner = element.entities.find(
    ({ start, count }) => index >= start && index < start + count,
  );
  const tie =
    ['vertex', 'edge', 'face'].map((kind) => `${kind} ${owner?.index}`)[owner?.dimension ?? 3] ??
    'the interior';
  const top = String(Number(most.toPrecision(2)));
  return {
    panels: [
      {
        caption: `Rule ${k}`,
        dots: {
          points: rule.points,
          radii: Float32Array.from(rule.weights, (weight) => 0.006 + 0.11 * Math.cbrt(weight)),
          colours: new Int32Array(rule.weights.length).fill(PALETTE[1]),
        },
        lines: [outline, { points: Float64Array.from(arrows), colour: DIVERGING[4] }],
      },
      {
        caption: `Function ${index}, of ${tie}`,
        solid: { ...tetSolid(fine, () => INK), pointColours },
        lines: [outline],
      },
    ],
    frame: { centre: [0.45, 0.45, 0.35], radius: 0.85 },
    legend: [
      isVector
        ? { from: 'length 0', colours: DIVERGING.slice(2), name: top }
        : { from: `−${top}`, colours: DIVERGING, name: top },
    ],
    notes: [
      { name: 'point, sized by weight', colours: [PALETTE[1]] },
      ...(isVector ? [{ name: 'the vector there', colours: [DIVERGING[4]] }] : []),
    ],
    facts: [
      ['Points', count(rule.weights.length)],
      ['Functions', count(element.size)],
    ],
    figures: [exactnessTable(k), convergencePlot(options, settings.warped === ON, task)],
    code: program(
      `const { points, weights } = conicalRule(${k});`,
      `const element = pyramidElement(${literal(options)});`,
      'const { values } = element.tabulate(points); // by point, then function, then component',
      isVector
        ? `const atFirstPoint = values.subarray(${3 * index}, ${3 * index + 3});`
        : `const atFirstPoint = values[${index}];`,
    ),
  };
};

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

/** The layers of the mesh on which a function is drawn: enough to look smooth at order 6. */
const LAYERS = 20;
/** The points at which an element is tabulated at once. */
const BATCH = 256;
/** Each Kuhn tet of a cube is a walk from its lowest corner to its highest, with the axes in one of these orders. */
const AXIS_ORDERS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

/** The corners of a Kuhn tet, the highest first. */
function kuhnTet(lowest: number[], axes: number[]): number[][] {
  const corners = [lowest];
  for (const axis of axes) corners.unshift(corners[0].with(axis, corners[0][axis] + 1));
  return corners;
}

function makePositive({ points, tets }: TetMesh): void {
  for (let at = 0; at < tets.length; at += 4) {
    const [a, b, c, d] = tets.subarray(at, at + 4);
    if (orient(points, a, b, c, d) < 0) tets.set([b, a], at);
  }
}

/** In x, y and t = 1 - z the pyramid is x, y ≤ t, which is a union of the Kuhn tets of a grid. */
function finePyramid(): TetMesh {
  const numbers = new Map<string, number>();
  const points: number[] = [];
  const tets: number[] = [];
  function addCorner([x, y, t]: number[]): void {
    const key = `${x} ${y} ${t}`;
    let vertex = numbers.get(key);
    if (vertex === undefined) {
      vertex = numbers.size;
      numbers.set(key, vertex);
      points.push(x / LAYERS, y / LAYERS, 1 - t / LAYERS);
    }
    tets.push(vertex);
  }
  for (let cube = 0; cube < LAYERS ** 3; cube++) {
    const lowest = [0, 1, 2].map((axis) => Math.floor(cube / LAYERS ** axis) % LAYERS);
    for (const axes of AXIS_ORDERS) {
      const corners = kuhnTet(lowest, axes);
      if (corners.every(([x, y, t]) => x <= t && y <= t)) corners.forEach(addCorner);
    }
  }
  const mesh = { points: Float64Array.from(points), tets: Int32Array.from(tets) };
  makePositive(mesh);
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

function basisOf({ space, family, bernstein, nodal }: Settings): ElementOptions['basis'] {
  if (space === 'Hcurl' && family !== 'nigam-phillips' && nodal === ON) return 'nodal';
  if (space === 'H1' && bernstein === ON) return 'bernstein';
  return undefined;
}

function optionsOf(settings: Settings): ElementOptions {
  const { space, family, order } = settings;
  return {
    space: space as Space,
    order: Number(order),
    family: space === 'Hcurl' ? (family as Family) : undefined,
    basis: basisOf(settings),
  };
}

/** The two ends of each edge of the reference pyramid. */
function pyramidEdges(): Float64Array {
  const { points, entities } = referenceCell('pyramid');
  const ends = entities.filter(({ dimension }) => dimension === 1).flatMap((edge) => edge.corners);
  return Float64Array.from(ends.flatMap((v) => [...points.subarray(3 * v, 3 * v + 3)]));
}

/** The two ends of an arrow for each vector. One of length `longest` spans about a third of the pyramid. */
function arrowsAt(points: Float64Array, vectors: number[][], longest: number): Float64Array {
  const ends = vectors.flatMap((vector, n) => {
    const from = [...points.subarray(3 * n, 3 * n + 3)];
    return [...from, ...from.map((x, axis) => x + (0.35 * vector[axis]) / longest)];
  });
  return Float64Array.from(ends);
}

/** Words for the vertex, edge, face or interior that a function belongs to. */
function ownerOf({ entities }: Element, index: number): string {
  const owner = entities.find(({ start, count }) => index >= start && index < start + count);
  if (!owner || owner.dimension === 3) return 'the interior';
  return `${['vertex', 'edge', 'face'][owner.dimension]} ${owner.index}`;
}

/** Made on first use, and kept. */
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

  const outline = { points: pyramidEdges(), colour: INK };
  const vectors = isVector ? sample(element, index, rule.points) : [];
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
        lines: [outline, { points: arrowsAt(rule.points, vectors, most), colour: DIVERGING[4] }],
      },
      {
        caption: `Function ${index}, of ${ownerOf(element, index)}`,
        solid: {
          ...tetSolid(fine, () => INK),
          colouring: { on: 'points', colours: pointColours },
          isSmooth: true,
        },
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

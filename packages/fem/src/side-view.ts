import { cellShape, CellType } from '@tetkit/core';
import { entityChart, type Element } from '@tetkit/elements';
import { pushForward, type MappedPoints } from '@tetkit/pyramid-fe';
import { ruleFor, type AssemblyOptions } from './assemble.js';
import { perKey } from './cache.js';
import { samplingOf, type CellView, type Sampling } from './cell-view.js';
import type { Side } from './sides.js';

/** For each face of an element's cell: its chart, its outward normal, and the functions that have a trace on it. */
export const facesFor = /* @__PURE__ */ perKey(({ cell, entities }: Element) =>
  cellShape(CellType[cell]).faces.map((corners) => {
    const chart = entityChart(cell, corners);
    const functions = entities
      .filter((entity) => entity.corners.every((corner) => corners.includes(corner)))
      .flatMap(({ start, count }) => Array.from({ length: count }, (_, n) => start + n));
    return { corners, chart, normal: chart.normal as number[], functions };
  }),
);

/** The unit normals at some points of a face, and its area there for each unit of the cell's volume. */
export function normalsAt(
  map: MappedPoints,
  referenceNormal: number[],
): { normals: Float64Array; areas: Float64Array } {
  // A normal maps as a gradient does.
  const values = map.points.map((_, at) => referenceNormal[at % 3]);
  const scaled = pushForward('Hcurl', { values }, map).values;
  const areas = map.determinants.map((_, q) =>
    Math.hypot(scaled[3 * q], scaled[3 * q + 1], scaled[3 * q + 2]),
  );
  return { normals: scaled.map((x, at) => x / areas[Math.floor(at / 3)]), areas };
}

/** A face of the cell in view, at the points of a rule. */
export interface SampledFace extends ReturnType<typeof normalsAt> {
  sampling: Sampling;
  map: MappedPoints;
  /** The area that each point stands for. */
  weights: Float64Array;
}

/** Returns what brings a cell into view and samples one of its faces. */
export function faceSampler(
  view: CellView,
  options: AssemblyOptions,
): (side: Pick<Side, 'cell' | 'face'>) => SampledFace {
  const samplingsFor = perKey((element: Element) =>
    facesFor(element).map(({ chart }) => {
      const { points, weights } = chart.rule(ruleFor(element, options));
      return samplingOf(element, { points: chart.toCell(points), weights });
    }),
  );
  return ({ cell, face }) => {
    view.moveTo(cell);
    const sampling = samplingsFor(view.element)[face];
    const map = view.checkedMap(sampling);
    const { normals, areas } = normalsAt(map, facesFor(view.element)[face].normal);
    const weights = areas.map((area, q) => area * map.determinants[q] * sampling.weights[q]);
    return { sampling, map, normals, areas, weights };
  };
}

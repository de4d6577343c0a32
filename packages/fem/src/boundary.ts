import { cellShape, CellType, TetkitError } from '@tetkit/core';
import { createInterpolator, type Element } from '@tetkit/elements';
import {
  chartOf,
  chartPoints,
  chartRule,
  traceDirections,
  widthsOf,
} from '@tetkit/elements/internal';
import { pullBack, pushForward, vertexMap, type MappedPoints } from '@tetkit/pyramid-fe';
import type { Constraints } from './algebra/sparse.js';
import { addIntegrals, ruleFor, type AssemblyOptions } from './assemble.js';
import { CellView, perKey, samplingOf } from './cell-view.js';
import type { FunctionSpace, Side } from './function-space.js';
import { byPatch, isRecord, sampleGiven, type ByLabel, type Given, type Value } from './given.js';

/** What is given on a side, if anything. */
export type OnSides = (side: Side) => Given<Value> | undefined;

/** Something for each of the named patches, or one thing for all outer sides but those of the patches in `except`. */
export function onSides(
  { mesh }: FunctionSpace,
  given: ByLabel<Given<Value>>,
  except: ByLabel<Given<Value>> = {},
): OnSides {
  const [own, others] = [given, except].map((each) => byPatch(mesh, isRecord(each) ? each : {}));
  const both = [...own.keys()].find((patch) => others.has(patch));
  if (both !== undefined) {
    throw new TetkitError(
      'bad-option',
      `patch ${JSON.stringify(mesh.patchNames?.[both] ?? both)} has two boundary conditions`,
    );
  }
  return ({ patch, outer }) =>
    isRecord(given) ? own.get(patch) : outer && !others.has(patch) ? given : undefined;
}

const facesFor = /* @__PURE__ */ perKey(({ cell }: Element) =>
  cellShape(CellType[cell]).faces.map((corners) => {
    const chart = chartOf(cell, corners);
    return { corners, chart, normal: traceDirections(chart, 2)[0] };
  }),
);

/** The unit normals at some points of a face, and its area there for each unit of the cell's volume. */
function normalsAt(
  map: MappedPoints,
  reference: number[],
): { normals: Float64Array; areas: Float64Array } {
  const scaled = pushForward(
    'Hcurl',
    { values: map.points.map((_, at) => reference[at % 3]) },
    map,
  ).values;
  const areas = map.determinants.map((_, q) =>
    Math.hypot(scaled[3 * q], scaled[3 * q + 1], scaled[3 * q + 2]),
  );
  return { normals: scaled.map((x, at) => x / areas[Math.floor(at / 3)]), areas };
}

/** A boundary value is a vector in H(curl) and else a number; in H(div) it stands for that multiple of the normal. */
function sampleOnFace(
  space: FunctionSpace['space'],
  given: Given<Value>,
  map: MappedPoints,
  normals: Float64Array,
): Float64Array {
  if (space === 'L2') throw new TetkitError('bad-option', 'L2 has no values on the boundary');
  const samples = sampleGiven(
    'the boundary value',
    given,
    space === 'Hcurl' ? 3 : 1,
    map.points,
    normals,
  );
  return space === 'Hdiv' ? normals.map((x, at) => x * samples[Math.floor(at / 3)]) : samples;
}

export function sideLoads(
  space: FunctionSpace,
  givenOn: OnSides,
  options: AssemblyOptions,
): Float64Array {
  const view = new CellView(space);
  const load = new Float64Array(space.size);
  const [width] = widthsOf(space);
  const samplingsFor = perKey((element: Element) =>
    facesFor(element).map(({ corners, chart }) => {
      const { points, weights } = chartRule(corners.length, ruleFor(element, options));
      return samplingOf(element, { points: chartPoints(chart, points), weights });
    }),
  );
  for (const side of space.sides) {
    const given = givenOn(side);
    if (!given) continue;
    view.moveTo(side.cell);
    const sampling = samplingsFor(view.element)[side.face];
    const map = view.checkedMap(sampling);
    const { normals, areas } = normalsAt(map, facesFor(view.element)[side.face].normal);
    addIntegrals(
      view,
      sampling,
      map,
      sampleOnFace(space.space, given, map, normals).map(
        (x, at) => x * areas[Math.floor(at / width)],
      ),
      load,
    );
  }
  return load;
}

export const interpolatorFor = /* @__PURE__ */ perKey((element: Element) => ({
  interpolate: createInterpolator(element),
  mapAt: perKey((points: Float64Array) => vertexMap(element.cell, points)),
}));

export function sideConstraints(space: FunctionSpace, givenOn: OnSides): Constraints {
  const view = new CellView(space);
  const fixed = new Uint8Array(space.size);
  const values = new Float64Array(space.size);
  for (const side of space.sides) {
    const given = givenOn(side);
    if (given === undefined) continue;
    view.moveTo(side.cell);
    const { element, dofs } = view;
    const { corners, normal } = facesFor(element)[side.face];
    const { interpolate, mapAt } = interpolatorFor(element);
    const field = (points: Float64Array): { values: Float64Array } => {
      const map = mapAt(points)(view.corners);
      return {
        values: pullBack(
          space.space,
          { values: sampleOnFace(space.space, given, map, normalsAt(map, normal).normals) },
          map,
        ).values,
      };
    };
    const local = given === 0 ? new Float64Array(element.size) : interpolate(field, side.face);
    view.change('fromLocal', local);
    for (const entity of element.entities) {
      if (!entity.corners.every((corner) => corners.includes(corner))) continue;
      for (let n = entity.start; n < entity.start + entity.count && dofs[n] >= 0; n++) {
        [fixed[dofs[n]], values[dofs[n]]] = [1, local[n]];
      }
    }
  }
  return { fixed, values };
}

/**
 * The integrals over the whole boundary, or over some patches, of a given g against each function v:
 * of g v in H1, g·v in H(curl), and g v·n in H(div).
 */
export function assembleBoundaryVector(
  space: FunctionSpace,
  given: ByLabel<Given<Value>>,
  options: AssemblyOptions = {},
): Float64Array {
  return sideLoads(space, onSides(space, given), options);
}

/**
 * The unknowns that prescribe, on the whole boundary or on some patches: the value in H1, the
 * tangential part of a vector in H(curl), and the normal component in H(div).
 */
export function boundaryConstraints(
  space: FunctionSpace,
  given: ByLabel<Given<Value>>,
): Constraints {
  return sideConstraints(space, onSides(space, given));
}

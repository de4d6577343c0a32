import {
  boundingBox,
  cellShape,
  TetkitError,
  type HybridMesh,
  type LabelNames,
  type WarningOptions,
} from '@tetkit/core';
import { cellsWhere, pickRows } from '@tetkit/core/internal';
import { createSampler, formula, parseCondition } from '@tetkit/fields';

/** A name, and the solid cells that get it. */
export interface MaterialCondition {
  /** The name of the material. One that has it already is added to. */
  name: string;
  /** A condition on `x y z`, which is tested at the mean of each cell's corners. */
  where: string;
}

/** Marks the cells of a mesh without materials until the rules have taken their numbers. */
const UNNUMBERED = -1;

function centresOf(mesh: HybridMesh, solids: Int32Array): Float64Array {
  const { points, cells, cellOffsets, cellTypes } = mesh;
  const centres = new Float64Array(3 * solids.length);
  for (let n = 0; n < solids.length; n++) {
    const { corners } = cellShape(cellTypes[solids[n]]);
    const start = cellOffsets[solids[n]];
    for (let at = start; at < start + corners; at++) {
      for (let k = 0; k < 3; k++) centres[3 * n + k] += points[3 * cells[at] + k] / corners;
    }
  }
  return centres;
}

/** For each of some points, 0 if a rule's condition fails there. */
function holdsAt({ name, where }: MaterialCondition, points: Float64Array): Float64Array {
  if (name.trim() === '') throw new TetkitError('bad-option', 'a material needs a name');
  const values = new Float64Array(points.length / 3);
  try {
    parseCondition(where);
    createSampler(formula(where)).values(points, values.length, values);
  } catch (thrown) {
    if (!(thrown instanceof TetkitError)) throw thrown;
    throw new TetkitError(thrown.code, `the material ${JSON.stringify(name)}: ${thrown.message}`);
  }
  return values;
}

/** The labels and the names of materials after some rules. The later rule wins, and cells that none selects keep their material. */
export function nameMaterials(
  mesh: HybridMesh,
  rules: MaterialCondition[],
  options: WarningOptions,
): { labels: Int32Array; materialNames: LabelNames } {
  const solids = cellsWhere(mesh, (dimension) => dimension === 3);
  if (solids.length === 0) {
    throw new TetkitError(
      'bad-option',
      'a material needs solid cells, and this is a surface; mesh it first',
    );
  }
  const centres = centresOf(mesh, solids);
  const materials = mesh.labels ? pickRows(mesh.labels, 1, solids) : solids.map(() => UNNUMBERED);
  const names = new Map(
    Object.entries(mesh.materialNames ?? {}).map(([key, name]) => [Number(key), name]),
  );
  let highest = [...new Set(materials), ...names.keys()].reduce((a, b) => Math.max(a, b), 0);
  for (const rule of rules) {
    const holds = holdsAt(rule, centres);
    if (holds.every((value) => value === 0)) {
      const box = boundingBox(mesh.points, mesh.cells).map((x) => Number(x.toPrecision(9)));
      throw new TetkitError(
        'bad-option',
        `the material ${JSON.stringify(rule.name)} selects nothing: "${rule.where}" holds at the centre of no cell; the bounding box is ${box.join(',')}`,
      );
    }
    const number = [...names.keys()].find((key) => names.get(key) === rule.name) ?? ++highest;
    names.set(number, rule.name);
    for (let n = 0; n < holds.length; n++) if (holds[n] !== 0) materials[n] = number;
  }

  const labels = mesh.labels?.slice() ?? new Int32Array(mesh.cellTypes.length);
  for (let n = 0; n < solids.length; n++) {
    labels[solids[n]] = !mesh.labels && materials[n] === UNNUMBERED ? highest + 1 : materials[n];
  }
  const used = new Set(materials);
  for (const [number, name] of names) {
    if (used.has(number)) continue;
    names.delete(number);
    if (rules.every((rule) => rule.name !== name)) continue;
    options.onWarning?.({
      code: 'material-empty',
      message: `the material ${JSON.stringify(name)} was left out: later materials took all its cells; give it after them`,
    });
  }
  return { labels, materialNames: Object.fromEntries(names) };
}

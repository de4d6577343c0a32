import { cellShape, CellType, toTetMesh } from '@tetkit/core';
import { formula } from '@tetkit/fields';
import {
  tagMesh,
  tetrahedralizeAsync,
  type Audit,
  type Method,
  type TagOptions,
} from '@tetkit/mesher';
import { improve, simplify } from '@tetkit/remesh';
import { splitMesh } from '@tetkit/tetra-split';
import { ON, type Settings } from '../pipelines/controls.js';
import { Expression, literal, optionsLiteral } from '../scenes/code.js';
import type { Scene } from '../scenes/scene.js';
import { count, figure } from '../scenes/solids.js';
import type { Made, Operation } from './chain.js';
import type { Source } from './source.js';
import {
  lengthOf,
  optional,
  patchFlag,
  patchRules,
  positiveOf,
  rowsOf,
  sizedBoxes,
  sizingFormula,
} from './values.js';

/** A page has less memory to spare than the command line. */
export const MAX_TETS = 8e6;

const WITH_LOCAL_SIZES: Method[] = ['envelope', 'cleave', 'particles', 'lattice-refine'];
const WITH_GRADING: Method[] = ['stuff', 'cleave'];

/** The method that the user chose, if it fits. Otherwise a solid mesh is taken as it is, and anything else gets the best method. */
export function methodFor(source: Source, settings: Settings): Method | undefined {
  const chosen = source.methods.find((name) => name === settings.method);
  return chosen ?? (source.solids ? undefined : source.methods[0]);
}

/** Which of the options that not every method has apply to one. */
export function usesOf(
  method?: Method,
): Record<'sizes' | 'graded' | 'epsilon' | 'crease', boolean> {
  return {
    sizes: method !== undefined && WITH_LOCAL_SIZES.includes(method),
    graded: method !== undefined && WITH_GRADING.includes(method),
    epsilon: method === 'envelope' || method === 'meccano',
    crease: method === undefined || method === 'envelope',
  };
}

export function namingOf(settings: Settings, method?: Method): TagOptions {
  const crease = usesOf(method).crease ? settings.crease : '';
  return {
    patches: patchRules(settings),
    creaseAngle: optional(positiveOf, 'the crease angle', crease),
  };
}

function describeAudit({ materials, meshToInput }: Audit): Scene['facts'] {
  const errors = materials
    .filter(({ inputVolume }) => inputVolume > 0)
    .map(({ volume, inputVolume }) => Math.abs(volume / inputVolume - 1));
  const facts: Scene['facts'] = [];
  if (errors.length > 0) facts.push(['Volume error', `${(100 * Math.max(...errors)).toFixed(2)}%`]);
  if (Number.isFinite(meshToInput)) facts.push(['Farthest from input', figure(meshToInput, 2)]);
  return facts;
}

function meshBy(method: Method, source: Source, settings: Settings): Operation {
  const uses = usesOf(method);
  const input = source.inputFor(method, settings.iso);
  const sizes = (uses.sizes ? rowsOf(settings, 'sizes') : []).map(
    ({ patch, size }) => [patch, lengthOf(`the size of ${patch}`, size)] as const,
  );
  const boxes = uses.sizes ? sizedBoxes(settings, source.bounds) : [];
  const sizing = sizingFormula(boxes, source.bounds);
  const { patches, creaseAngle } = namingOf(settings, method);
  const plain = {
    method,
    size: `${Number(settings.size)}%` as const,
    epsilon: optional(lengthOf, 'the tolerance', uses.epsilon ? settings.epsilon : ''),
    graded: (uses.graded && settings.graded === ON) || undefined,
    creaseAngle,
  };
  const options = {
    ...plain,
    patches,
    sizeOf: sizes.length > 0 ? Object.fromEntries(sizes) : undefined,
  };
  const written = { ...options, sizing: sizing && new Expression(`formula(${literal(sizing)})`) };
  const sizeOf = sizes.map(([name, size]) => `${name}=${size}`);
  return {
    stage: 'meshing',
    async run(_, task) {
      const mesh = await tetrahedralizeAsync(input.make(task), {
        ...task,
        ...options,
        sizing: sizing === undefined ? undefined : formula(sizing),
        maxTets: MAX_TETS,
        inWorker: false,
      });
      const facts: Scene['facts'] = [
        ['Method', method],
        ['Size', figure(mesh.size, 3)],
        ...describeAudit(mesh.audit),
      ];
      return { mesh, facts, guarantee: mesh.guarantee.dihedral };
    },
    name: 'mesh',
    code: () => [...input.lines, `const mesh = tetrahedralize(input, ${optionsLiteral(written)});`],
    command: {
      verb: 'mesh',
      flags: { ...input.flags, ...plain, patch: patches?.map(patchFlag), sizeOf, sizing },
    },
  };
}

/** A mesh's own cells as tets of first order. */
function asTets({ mesh, lines }: NonNullable<Source['solids']>): Operation {
  const isTets = mesh.cellTypes.every(
    (type) => type === CellType.tet || cellShape(type).dimension < 3,
  );
  return {
    stage: 'splitting',
    run: (_, task) => ({
      mesh: isTets ? toTetMesh(mesh, task) : splitMesh(mesh, task).mesh,
      facts: [['Method', isTets ? 'as it is' : 'split into tets']],
    }),
    name: 'mesh',
    code: () => [
      ...lines,
      isTets ? 'const mesh = toTetMesh(input);' : 'const { mesh } = splitMesh(input);',
    ],
    command: isTets ? undefined : { verb: 'split', flags: {} },
  };
}

function tagging(options: TagOptions): Operation | undefined {
  const { patches, creaseAngle } = options;
  if (!patches) return undefined;
  return {
    stage: 'naming',
    run: (made, task) => ({
      ...made,
      mesh: tagMesh(toTetMesh(made.mesh), { ...options, ...task }),
    }),
    name: 'tagged',
    code: (from) => [`const tagged = tagMesh(${from}, ${optionsLiteral(options)});`],
    command: { verb: 'tag', flags: { patch: patches.map(patchFlag), creaseAngle } },
  };
}

/** The operations that lead from the files to tets with named faces. */
export function meshing(source: Source, settings: Settings): (Operation | undefined)[] {
  const method = methodFor(source, settings);
  if (method || !source.solids) return [meshBy(method ?? source.methods[0], source, settings)];
  return [asTets(source.solids), tagging(namingOf(settings))];
}

/** Improves or simplifies a mesh, if the settings say so. The audit was of the mesh before, and only simplifying loses the guarantee. */
export function remeshing({ mesh }: Made, settings: Settings): Operation | undefined {
  const methodOnly = ({ facts }: Made): Scene['facts'] => facts.slice(0, 1);
  if (settings.then === 'improve') {
    return {
      stage: 'improving',
      run: (made, task) => ({
        ...made,
        mesh: improve(toTetMesh(made.mesh), task).mesh,
        facts: methodOnly(made),
      }),
      name: 'improved',
      code: (from) => [`const improved = improve(${from}).mesh;`],
      command: { verb: 'improve', flags: {} },
    };
  }
  if (settings.then !== 'simplify') return undefined;
  const tets = Math.ceil((toTetMesh(mesh).tets.length / 4 / 100) * Number(settings.share));
  return {
    stage: 'simplifying',
    run(made, task) {
      const result = simplify(toTetMesh(made.mesh), { ...task, tets });
      const message = `${count(result.mesh.tets.length / 4)} tets are the fewest that were found to keep the shape and its topology, not ${count(tets)}; keep more of them`;
      if (!result.reached) task.onWarning?.({ code: 'target-missed', message });
      return { mesh: result.mesh, facts: methodOnly(made) };
    },
    name: 'simplified',
    code: (from) => [`const simplified = simplify(${from}, { tets: ${tets} }).mesh;`],
    command: { verb: 'simplify', flags: { tets } },
  };
}

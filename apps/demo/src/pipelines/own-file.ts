import { TetkitError, type TaskOptions, type TetMesh } from '@tetkit/core';
import { tetrahedralizeAsync, type MesherOptions, type Method } from '@tetkit/mesher';
import { improve, simplify } from '@tetkit/remesh';
import type { AngleRange } from '@tetkit/stencils';
import type { Maker } from '../jobs/protocol.js';
import { literal, program } from '../scenes/code.js';
import { byMaterial, frameOf, measured } from '../scenes/solids.js';
import { ON, type Settings } from './controls.js';
import { example } from './examples.js';
import { openFiles, type Source } from './open-files.js';

/** A page has less memory to spare than the command line. */
const MAX_TETS = 8e6;

/** The most names of patches that the page lists. */
const MAX_PATCH_NAMES = 6;

/** A mesh, the angles that it is sure to have, and the lines of code that make it. */
interface Made {
  mesh: TetMesh;
  guarantee?: AngleRange | null;
  lines: string[];
}

/** The method that the user chose, if it fits. Otherwise a solid mesh is taken as it is, and anything else gets the best method. */
function methodFor(source: Source, settings: Settings): Method | undefined {
  const chosen = source.methods.find((name) => name === settings.method);
  if (chosen) return chosen;
  return source.asTets ? undefined : source.methods[0];
}

async function meshBy(
  method: Method,
  source: Source,
  settings: Settings,
  task: TaskOptions,
): Promise<Made> {
  const { input, code } = source.forMethod(method, settings.iso);
  const canGrade = method === settings.method && ['stuff', 'cleave'].includes(method);
  const options: MesherOptions = {
    method,
    size: `${Number(settings.size)}%`,
    graded: (settings.graded === ON && canGrade) || undefined,
  };
  const mesh = await tetrahedralizeAsync(input, { ...task, ...options, maxTets: MAX_TETS });
  const lines = [code, `let mesh = tetrahedralize(input, ${literal(options)});`];
  return { mesh, guarantee: mesh.guarantee.dihedral, lines };
}

function takeAsItIs(source: Source): Made {
  if (!source.asTets) throw new TetkitError('unsupported', `no method fits ${source.name}`);
  const { mesh, code } = source.asTets();
  return { mesh, lines: [code] };
}

/** Improves or simplifies a mesh, if the settings say so. Only simplifying loses the guarantee. */
function remesh(made: Made, settings: Settings, task: TaskOptions): Made {
  if (settings.then === 'improve') {
    const { mesh } = improve(made.mesh, task);
    return { ...made, mesh, lines: [...made.lines, '({ mesh } = improve(mesh));'] };
  }
  if (settings.then === 'simplify') {
    const onePercent = made.mesh.tets.length / 4 / 100;
    const tets = Math.ceil(onePercent * Number(settings.share));
    const { mesh } = simplify(made.mesh, { ...task, tets });
    return { mesh, lines: [...made.lines, `({ mesh } = simplify(mesh, { tets: ${tets} }));`] };
  }
  return made;
}

function listPatches(names: string[]): string {
  const shown = names.slice(0, MAX_PATCH_NAMES);
  if (shown.length < names.length) shown.push('…');
  return shown.join('\n');
}

export const ownFile: Maker = async (settings, task, given) => {
  const source = await (given.length > 0
    ? openFiles(given, task)
    : example(settings.example, task));
  const method = methodFor(source, settings);
  task.onLimits({
    method: { choices: ['auto', ...source.methods] },
    example: { unused: given.length > 0 },
    size: { unused: !method },
    iso: { unused: !source.isGrey },
  });

  const made = method ? await meshBy(method, source, settings, task) : takeAsItIs(source);
  const { mesh, guarantee, lines } = remesh(made, settings, task);

  const { colourOf, legend } = byMaterial(mesh);
  const { solid, facts, ...quality } = measured(mesh, colourOf, guarantee);
  const patches = Object.values(mesh.boundary?.patchNames ?? {});
  facts.unshift(['File', source.name], ['Method', method ?? 'as it is']);
  if (patches.length > 0) facts.push(['Patches', listPatches(patches)]);
  return {
    ...quality,
    facts,
    panels: [{ solid }],
    frame: frameOf(mesh.points),
    legend,
    download: { mesh, name: `${source.name.replace(/(\.\w+)?(\.gz)?$/i, '')}-tets` },
    code: program(...lines),
  };
};

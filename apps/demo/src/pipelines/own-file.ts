import { TetkitError, type TetMesh } from '@tetkit/core';
import { tetrahedralizeAsync, type MesherOptions } from '@tetkit/mesher';
import { improve, simplify } from '@tetkit/remesh';
import type { AngleRange } from '@tetkit/stencils';
import type { Maker } from '../jobs/protocol.js';
import { literal, program } from '../scenes/code.js';
import { byMaterial, frameOf, measured } from '../scenes/solids.js';
import { ON } from './controls.js';
import { example } from './examples.js';
import { openFiles } from './open-files.js';

/** A page has less memory to spare than the command line. */
const MAX_TETS = 8e6;

export const ownFile: Maker = async (settings, task, given) => {
  const source = given.length > 0 ? openFiles(given, task) : await example(settings.example, task);
  const method =
    source.methods.find((name) => name === settings.method) ??
    (source.asTets ? undefined : source.methods[0]);
  task.onLimits({
    method: { choices: ['auto', ...source.methods] },
    example: { unused: given.length > 0 },
    size: { unused: !method },
    iso: { unused: !source.isGrey },
  });

  let mesh: TetMesh;
  let lines: string[];
  let guarantee: AngleRange | null | undefined;
  if (method) {
    const { input, code } = source.forMethod(method, settings.iso);
    const canGrade = method === settings.method && ['stuff', 'cleave'].includes(method);
    const options: MesherOptions = {
      method,
      size: `${Number(settings.size)}%`,
      graded: (settings.graded === ON && canGrade) || undefined,
    };
    const result = await tetrahedralizeAsync(input, { ...task, ...options, maxTets: MAX_TETS });
    [mesh, guarantee] = [result, result.guarantee.dihedral];
    lines = [code, `let mesh = tetrahedralize(input, ${literal(options)});`];
  } else {
    if (!source.asTets) throw new TetkitError('unsupported', `no method fits ${source.name}`);
    const made = source.asTets();
    [mesh, lines] = [made.mesh, [made.code]];
  }
  if (settings.then === 'improve') {
    ({ mesh } = improve(mesh, task));
    lines.push('({ mesh } = improve(mesh));');
  } else if (settings.then === 'simplify') {
    const tets = Math.ceil((mesh.tets.length / 400) * Number(settings.share));
    [{ mesh }, guarantee] = [simplify(mesh, { ...task, tets }), undefined];
    lines.push(`({ mesh } = simplify(mesh, { tets: ${tets} }));`);
  }

  const { colourOf, legend } = byMaterial(mesh);
  const { solid, facts, ...quality } = measured(mesh, colourOf, guarantee);
  const patches = Object.values(mesh.boundary?.patchNames ?? {});
  facts.unshift(['File', source.name], ['Method', method ?? 'as it is']);
  if (patches.length > 0) {
    facts.push([
      'Patches',
      [...patches.slice(0, 6), ...(patches.length > 6 ? ['…'] : [])].join('\n'),
    ]);
  }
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

import { isCadFile } from '@tetkit/cad';
import { boxDiagonal, toHybridMesh, type Box, type TaskOptions } from '@tetkit/core';
import type { Limits, Maker, NamedBytes } from '../jobs/protocol.js';
import { isFilled, readRows, type Row, type Settings } from '../pipelines/controls.js';
import { INK } from '../scenes/colours.js';
import type { Paint, Scene } from '../scenes/scene.js';
import { frameOf, frameOfBox } from '../scenes/solids.js';
import { Chain, type Made } from './chain.js';
import { example } from './examples.js';
import { CHECKING } from './faults.js';
import { heating, TEMPERATURE } from './heating.js';
import { showFaces, showFile, type Bench, type Picture } from './input-steps.js';
import { layering } from './layering.js';
import { LISTS } from './lists.js';
import { Memory } from './memory.js';
import { meshing, methodFor, remeshing, usesOf } from './meshing.js';
import { materialNamesOf, patchNamesOf } from './names.js';
import { openFiles } from './open-files.js';
import { pointText } from './point-text.js';
import { FOR_FIELDS, type Source } from './source.js';
import { placeOfStep, STEPS } from './steps.js';
import { lengthOf, optional, ownNames, sizedBoxes } from './values.js';
import { boxOutline, patchedView } from './views.js';

/** The files that are open, and what has been made of them. */
let open: { files: NamedBytes[]; epsilon: string; memory: Memory } | undefined;

/** Opens the files, unless they are open already. The triangles of a CAD file depend on the tolerance. */
async function openBench(
  files: NamedBytes[],
  settings: Settings,
  task: TaskOptions,
): Promise<Bench> {
  const takesTolerance = ['auto', 'envelope', 'meccano'].includes(settings.method);
  const epsilon =
    takesTolerance && files.some(({ name }) => isCadFile(name)) ? settings.epsilon : '';
  if (open?.files !== files || open.epsilon !== epsilon) {
    open = { files, epsilon, memory: new Memory() };
  }
  const { memory } = open;
  const source = await memory.recall('reading', 'source', task, (own) =>
    openFiles(files, optional(lengthOf, 'the tolerance', epsilon), own),
  );
  return { source, memory, settings };
}

/** The middle of a model, for a new box to start from. */
function middleOf(bounds: Box): Row {
  const corner = (share: number): string => {
    const [x, y, z] = [0, 1, 2].map((k) => bounds[k] + share * (bounds[k + 3] - bounds[k]));
    return pointText([x, y, z], 10 * boxDiagonal(bounds), ', ');
  };
  return { from: corner(0.25), to: corner(0.75) };
}

function limitsOf(source: Source, settings: Settings): Limits {
  const method = methodFor(source, settings);
  const uses = usesOf(method);
  const isLevelSet = source.scanFacts && method && FOR_FIELDS.includes(method);
  return {
    method: { choices: ['auto', ...source.methods] },
    iso: { unused: !isLevelSet, placeholder: source.levelHint },
    size: { unused: !method },
    epsilon: { unused: !uses.epsilon },
    graded: { unused: !uses.graded },
    crease: { unused: !uses.crease },
    sizes: { unused: !uses.sizes },
    boxes: { unused: !uses.sizes, fresh: middleOf(source.bounds) },
  };
}

/** The names that the lists may choose from. */
function namesIn({ mesh }: Made): Limits {
  const cells = toHybridMesh(mesh);
  const patches = patchNamesOf(cells);
  const materials = materialNamesOf(cells);
  return {
    patchNames: { choices: patches },
    materialNames: { choices: materials },
    allNames: { choices: [...new Set([...patches, ...materials])] },
    conductors: { unused: materials.length < 2 },
  };
}

/** A row that was begun in an earlier step and not finished has had no effect. */
function warnOfBlanks(settings: Settings, { onWarning }: TaskOptions): void {
  for (const { title, controls } of STEPS.slice(0, placeOfStep(settings.step))) {
    for (const { key, label, columns } of Object.values(LISTS)) {
      const isHere = controls.some(
        (control) => control.key === key && control.when?.(settings) !== false,
      );
      if (!isHere || readRows(settings[key]).every((row) => isFilled(columns, row))) continue;
      const message = `a row of "${label}" in the step "${title}" is not filled in, and was left out; fill it in or remove it`;
      onWarning?.({ code: 'row-left-out', message });
    }
  }
}

/** What a step is best seen by: the temperature, the layers, several materials, the patches, or else the quality. */
function bestFirst(paints: Paint[], settings: Settings, isSolved: boolean): Paint[] {
  const legendOf = (key: string): number =>
    paints.find((paint) => paint.key === key)?.legend.length ?? 0;
  const wanted = [
    isSolved && `points:${TEMPERATURE}`,
    settings.step === 'heat' && 'patch',
    settings.step === 'layers' && Number(settings.layers) > 0 && 'layers',
    legendOf('labels') > 1 && 'labels',
    (settings.step !== 'mesh' || ownNames(settings).length > 0) && 'patch',
    'quality',
  ].find(Boolean);
  return paints.toSorted((a, b) => Number(b.key === wanted) - Number(a.key === wanted));
}

/** Runs the job up to the step that is open. */
async function showMesh(
  { source, settings }: Bench,
  chain: Chain,
  task: Parameters<Maker>[1],
): Promise<Picture> {
  const reaches = (step: string): boolean => placeOfStep(settings.step) >= placeOfStep(step);
  const isAudited = methodFor(source, settings) !== undefined && settings.then === 'keep';
  // Angles are judged again once the mesh has changed.
  const onWarning: TaskOptions['onWarning'] = (warning) => {
    if (isAudited || warning.code !== 'poor-angles') task.onWarning?.(warning);
  };
  let made = await chain.run({ ...task, onWarning });
  task.onLimits(namesIn(made));
  made = await chain.add(remeshing(made, settings), isAudited ? undefined : CHECKING).run(task);
  if (reaches('layers')) made = await chain.add(layering(made, settings)).run(task);
  const heat = reaches('heat') ? heating(made, settings) : undefined;
  made = await chain.add(heat).run(task);

  const { solid, facts, paints, ...quality } = patchedView(
    made.mesh,
    ownNames(settings),
    made.guarantee,
  );
  const showsBoxes = settings.step === 'mesh' && usesOf(methodFor(source, settings)).sizes;
  const boxes = showsBoxes ? sizedBoxes(settings, source.bounds) : [];
  return {
    ...quality,
    panels: [{ solid, lines: boxes.map(({ box }) => boxOutline(box, INK)) }],
    paints: bestFirst(paints, settings, heat !== undefined),
    facts: [...made.facts, ...facts],
    allClear: 'No warnings.',
    download: reaches('download') ? { mesh: made.mesh, name: chain.stem } : undefined,
  };
}

/** The input is framed, so that a part that the mesh has lost is in sight. Of a scan, most of which is empty, the mesh is. */
function frameFor({ surfaces = [], solids, bounds }: Source, { panels }: Picture): Scene['frame'] {
  if (surfaces.length > 1) return frameOfBox(bounds);
  const framed = surfaces.at(0) ?? solids?.mesh ?? panels[0].solid;
  return framed ? frameOf(framed.points) : frameOfBox(bounds);
}

export const workbench: Maker = async (settings, task, given) => {
  const files = given.length > 0 ? given : await example(settings.example);
  const bench = await openBench(files, settings, task);
  const { source, memory } = bench;
  task.onLimits(limitsOf(source, settings));
  warnOfBlanks(settings, task);
  const chain = new Chain(source.paths, memory).add(...meshing(source, settings));

  let picture: Picture;
  if (settings.step === 'file') picture = await showFile(bench, task);
  else if (settings.step === 'faces') picture = await showFaces(bench, task);
  else picture = await showMesh(bench, chain, task);

  const [first, ...others] = source.paths;
  const name = others.length > 0 ? `${first} and ${others.length} more` : first;
  return {
    ...picture,
    ...chain.script(settings.format),
    facts: [['File', name], ...picture.facts],
    frame: frameFor(source, picture),
  };
};

import {
  TetkitError,
  type LabelNames,
  type Surface,
  type SurfaceLike,
  type TetMesh,
  type Warning,
  type WithLengths,
} from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { buildBvh, type SurfaceEnvelope } from '@tetkit/surface';
import { extract, type Finished } from './extract.js';
import { doubledJob, mostBeforeHalving } from './halving/doubled-job.js';
import { halveEdges } from './halving/halve-edges.js';
import { HALVING } from './halving/schedule.js';
import { embedPoints } from './inner/embed-points.js';
import { nameRegions } from './inner/name-regions.js';
import { withRims } from './inner/panels.js';
import { labelRegions } from './inner/regions.js';
import { findSheetFaces } from './inner/sheet-faces.js';
import { backgroundMesh, FILLER } from './insertion/background.js';
import { classify } from './insertion/classify.js';
import { closeGaps } from './insertion/close-gaps.js';
import { crossingsOfParts, type Crossings } from './insertion/crossings.js';
import { ExactVertices, HybridShape } from './insertion/exact.js';
import { insertSoup } from './insertion/insert-soup.js';
import { Leeway } from './insertion/leeway.js';
import { findPinchedEdges, mendPinchedEdges } from './insertion/pinched-edges.js';
import { smoothContacts } from './insertion/smooth-contacts.js';
import { tidyLabels } from './insertion/tidy-labels.js';
import { INTERIOR } from './interior/schedule.js';
import { labellingOf } from './labelling.js';
import { settlePatches } from './naming/wall-patches.js';
import { clearDebris, collapseSpecks } from './optimisation/clear-debris.js';
import { avoidKnots } from './optimisation/knots.js';
import { optimise } from './optimisation/optimise.js';
import { FINISHING, OPTIMISING } from './optimisation/schedule.js';
import { clearingEnvelope, holdTightly, holdToInput, tagWalls } from './optimisation/walls.js';
import type { EnvelopeOptions } from './options.js';
import { withSizesOfNames } from './sizing/size-of.js';
import { makeJob, noVolume, type Job } from './soup/job.js';
import { simplifySoup, type Simplified } from './soup/simplify-soup.js';
import { standardSoup } from './standard-soup.js';
import { keepVolumes } from './volumes/keep-volumes.js';

/** The result of {@link meshSoup}. */
export interface SoupMesh extends TetMesh {
  /** The size that was used, in model units. */
  size: number;
  /** The tolerance that was used, in model units. */
  epsilon: number;
  /** How many vertices had to be constructed in rational numbers, and rounded later. */
  exactCuts: number;
}

/** Gives each tet its material, and returns an editor that knows the rest as filler. Regions get their names too. */
function labelTets(
  job: Job,
  editor: Editor,
  { soup, original }: Simplified,
  near: SurfaceEnvelope,
  crossings: Crossings,
): { labelled: Editor; regionNames?: LabelNames } {
  const { regions } = job.options;
  let outside: number | undefined;
  if (regions) outside = labelRegions(job, editor, soup, crossings);
  else classify(job, editor, crossings);
  const classified = editor.mesh.labels.slice();
  const leeway = new Leeway(job, original.features.creases);
  tidyLabels(job, editor, near, leeway);
  const setting = { job, editor, soup, near, crossings, leeway };
  closeGaps(setting, findPinchedEdges(editor.mesh));
  smoothContacts(setting, classified);
  mendPinchedEdges(job, editor, leeway);
  const labelled = editor.with({ filler: { label: FILLER, lenience: OPTIMISING.lenience } });
  if (!regions) return { labelled };
  const sheetAt = (point: Float64Array): number => soup.patches[near.nearest(point)];
  return { labelled, regionNames: nameRegions(job, labelled, sheetAt, outside) };
}

function nothingLeft(inputCount: number, { bounds }: EnvelopeOptions): TetkitError {
  if (inputCount === 1 && !bounds) return noVolume();
  const message = 'nothing is left when the surfaces and bounds are combined in this way';
  return new TetkitError('no-volume', message);
}

function warnOfShortfalls({ options, isLate }: Job, stayedInEnvelope: boolean): void {
  if (!stayedInEnvelope) {
    options.onWarning?.({
      code: 'outside-envelope',
      message: 'rounding some vertices may have moved the boundary by more than epsilon',
    });
  }
  if (isLate()) {
    options.onWarning?.({
      code: 'time-limit',
      message: `the time limit of ${options.timeLimit} s was reached; the mesh is valid, but its tets may be poor`,
    });
  }
}

/** A finished mesh, and how its making went. */
interface Filled extends Finished {
  stayedInEnvelope: boolean;
  exactCuts: number;
}

/** Meshes a job's soup, within the job's tolerances. */
function fill(job: Job, inputCount: number): Filled {
  // 1. Remesh the soup to about the target size, within the envelope.
  const simplified = simplifySoup(job);
  if (simplified.soup.triangles.length === 0) throw noVolume();
  for (let attempt = 0; ; attempt++) {
    // The last attempt has no depth, leaves nothing out, and cannot fail.
    const filled = fillSimplified(job, simplified, inputCount, INTERIOR.depths.at(attempt));
    if (filled) return filled;
  }
}

/** The rest of {@link fill}. A large mesh's interior is left out from `depth` cubes on; if it is in the way, there is no result. */
function fillSimplified(
  job: Job,
  simplified: Simplified,
  inputCount: number,
  depth?: number,
): Filled | undefined {
  const { options } = job;
  const { soup } = simplified;
  const near = clearingEnvelope(job, soup);
  const crossings = crossingsOfParts(job, soup, near.bvh);

  // 2. Cut a Delaunay mesh until no tet crosses the soup (section 3.1).
  checkpoint(options, 'inserting', 0);
  const exact = new ExactVertices();
  const metric = new HybridShape(exact, { angles: false });
  const { editor, triangles, given, interior } = backgroundMesh(
    job,
    { soup, near, crossings },
    metric,
    depth,
  );
  const firstCut = editor.mesh.vertexCount;
  const hasRims = job.sheets.some(({ isLoose }) => isLoose);
  const bvh = hasRims ? buildBvh(withRims(soup)) : near.bvh;
  if (!insertSoup(job, editor, triangles, bvh, exact)) return undefined;

  // 3. Find the material of each tet (section 3.3). The faces between materials, and those of kept sheets, are the walls.
  checkpoint(options, 'classifying', 0);
  collapseSpecks(job, editor, given);
  const { labelled, regionNames } = labelTets(job, editor, simplified, near, crossings);
  if (labelled.solidCount === 0) throw nothingLeft(inputCount, options);
  if (interior && !interior.takeLabels(labelled.mesh)) return undefined;
  const looseSheetOf = findSheetFaces(job, labelled, soup);
  const sheetOfTag = tagWalls(job, labelled.mesh, simplified, near, looseSheetOf);
  const numbered = labellingOf(job, sheetOfTag, regionNames);
  const labelling = settlePatches(job, labelled, sheetOfTag, numbered);
  const sized = {
    ...job,
    sizing: withSizesOfNames(job, labelled, labelling),
    isBand: interior !== undefined,
  };

  // 4. Take out what the cuts have left, and put in the given curves and points.
  clearDebris(job, holdTightly(job, labelled, simplified, near), exact, firstCut);
  const held = holdToInput(job, labelled, simplified);
  const vertexOfPoint = embedPoints(sized, held);

  // 5. Improve the tets within the envelope (section 3.2).
  const stayedInEnvelope = optimise(sized, held, exact, vertexOfPoint);
  return {
    editor: labelled,
    labelling,
    vertexOfPoint,
    interior,
    stayedInEnvelope,
    exactCuts: exact.made,
  };
}

/**
 * Fills any triangle soup with tets (Hu et al. 2018). It may have holes, cross itself or face the
 * wrong way. The boundary and the soup stay within `epsilon` of each other, with creases and patches kept.
 * Slender, thin and small solids get a lower tolerance, so that each keeps its volume.
 *
 * @example
 * ```ts
 * import { hybridBlock, validate } from '@tetkit/core';
 * import { meshSoup } from '@tetkit/envelope';
 * import { toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * // One triangle is left out, and the hole is closed.
 * const mesh = meshSoup({ points: cube.points, triangles: cube.triangles.slice(3) }, { size: 0.5 });
 * console.log(validate(mesh).volume.toFixed(2)); // 1.00
 * ```
 */
export function meshSoup(
  input: SurfaceLike | SurfaceLike[],
  givenOptions: WithLengths<EnvelopeOptions> = {},
): SoupMesh {
  const [inputs, options] = standardSoup<EnvelopeOptions>(input, givenOptions);
  return runJob(makeJob(inputs, options), inputs).mesh;
}

/** Meshes a job at the size that it has. The editor has the mesh in the job's units. */
function meshAsItIs(job: Job, inputCount: number): { mesh: SoupMesh; editor: Editor } {
  const filled = keepVolumes(job, (tightened) =>
    avoidKnots(tightened, (tried) => fill(tried, inputCount)),
  );
  warnOfShortfalls(job, filled.stayedInEnvelope);
  const mesh = {
    ...extract(job, filled),
    size: job.sizing.most / job.scale,
    epsilon: job.epsilon / job.scale,
    exactCuts: filled.exactCuts,
  };
  return { mesh, editor: filled.editor };
}

/** The steps of {@link meshSoup}, for the job that was made of some inputs. The editor has the same walls as the mesh, in the job's units. */
export function runJob(job: Job, inputs: Surface[]): { mesh: SoupMesh; editor: Editor } {
  const doubled = doubledJob(job);
  if (!doubled) return meshAsItIs(job, inputs.length);

  // Warnings are held back until it is known that this mesh will do.
  const warnings: Warning[] = [];
  const options = { ...job.options, onWarning: (warning: Warning) => warnings.push(warning) };
  const { mesh, editor } = meshAsItIs({ ...doubled, options }, inputs.length);
  const isWasteful = mesh.tets.length / 4 > mostBeforeHalving(job) && !job.isLate();
  if (isWasteful || editor.worst() < HALVING.leastRating) return meshAsItIs(job, inputs.length);
  for (const warning of warnings) job.options.onWarning?.(warning);
  checkpoint(job.options, 'subdividing', 0);
  const halved = halveEdges(mesh, { needleWeight: FINISHING.needleWeight });
  return { mesh: { ...mesh, ...halved, size: mesh.size / 2 }, editor };
}

import { TetkitError, type Surface, type TetMesh } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import type { SurfaceEnvelope } from '@tetkit/surface';
import { extract } from './extract.js';
import { backgroundMesh, FILLER } from './insertion/background.js';
import { classify } from './insertion/classify.js';
import { closeGaps } from './insertion/close-gaps.js';
import { Crossings } from './insertion/crossings.js';
import { ExactVertices, HybridShape } from './insertion/exact.js';
import { insertSoup } from './insertion/insert-soup.js';
import { Leeway } from './insertion/leeway.js';
import { findPinchedEdges, mendPinchedEdges } from './insertion/pinched-edges.js';
import { tidyLabels } from './insertion/tidy-labels.js';
import { clearDebris, collapseSpecks } from './optimisation/clear-debris.js';
import { optimise } from './optimisation/optimise.js';
import { OPTIMISING } from './optimisation/schedule.js';
import { clearingEnvelope, holdTightly, holdToInput, tagWalls } from './optimisation/walls.js';
import type { EnvelopeOptions } from './options.js';
import { makeJob, noVolume, type Job } from './soup/job.js';
import { simplifySoup, type Simplified } from './soup/simplify-soup.js';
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

/** Gives each tet its material, and returns an editor that knows the rest as filler. */
function labelTets(
  job: Job,
  editor: Editor,
  { soup, original }: Simplified,
  near: SurfaceEnvelope,
  crossings: Crossings,
): Editor {
  classify(job, editor, crossings);
  const leeway = new Leeway(job, original.features.creases);
  tidyLabels(job, editor, near, leeway);
  closeGaps({ job, editor, soup, near, crossings, leeway }, findPinchedEdges(editor.mesh));
  mendPinchedEdges(job, editor, leeway);
  return editor.with({ filler: { label: FILLER, lenience: OPTIMISING.lenience } });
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

/** A finished mesh, still with its filler. */
interface Filled {
  editor: Editor;
  sheetOfTag: number[];
  stayedInEnvelope: boolean;
  exactCuts: number;
}

/** Meshes a job's soup, within the job's tolerances. */
function fill(job: Job, inputCount: number): Filled {
  const { options } = job;

  // 1. Remesh the soup to about the target size, within the envelope.
  const simplified = simplifySoup(job);
  const { soup } = simplified;
  if (soup.triangles.length === 0) throw noVolume();
  const near = clearingEnvelope(job, soup);
  const crossings = new Crossings(soup, (t) => job.sheets[soup.patches[t]].part, job.parts.length);

  // 2. Cut a Delaunay mesh until no tet crosses the soup (section 3.1).
  checkpoint(options, 'inserting', 0);
  const exact = new ExactVertices();
  const metric = new HybridShape(exact, { angles: false });
  const { editor, triangles, given } = backgroundMesh(job, soup, near, crossings, metric);
  const firstCut = editor.mesh.vertexCount;
  insertSoup(job, editor, triangles, near.bvh, exact);

  // 3. Find the material of each tet (section 3.3). The faces between materials are the walls.
  checkpoint(options, 'classifying', 0);
  collapseSpecks(job, editor, given);
  const labelled = labelTets(job, editor, simplified, near, crossings);
  if (labelled.solidCount === 0) throw nothingLeft(inputCount, options);
  const sheetOfTag = tagWalls(labelled.mesh, simplified, near);

  // 4. Take out what the cuts have left, and then improve the tets within the envelope (section 3.2).
  clearDebris(job, holdTightly(job, labelled, simplified, near), exact, firstCut);
  const stayedInEnvelope = optimise(job, holdToInput(job, labelled, simplified), exact);
  return { editor: labelled, sheetOfTag, stayedInEnvelope, exactCuts: exact.made };
}

/**
 * Fills any triangle soup with tets (Hu et al. 2018). It may have holes, cross itself or face the
 * wrong way. The boundary and the soup stay within `epsilon` of each other, with creases and patches kept.
 * Slender, thin and small solids get a lower tolerance, so that each keeps its volume.
 *
 * @example
 * ```ts
 * const mesh = meshSoup([block, drill], { combine: 'difference', size: 2 });
 * ```
 */
export function meshSoup(input: Surface | Surface[], options: EnvelopeOptions = {}): SoupMesh {
  const inputs = Array.isArray(input) ? input : [input];
  return runJob(makeJob(inputs, options), inputs);
}

/** The steps of {@link meshSoup}, for the job that was made of some inputs. */
export function runJob(job: Job, inputs: Surface[]): SoupMesh {
  const { editor, sheetOfTag, stayedInEnvelope, exactCuts } = keepVolumes(job, (tightened) =>
    fill(tightened, inputs.length),
  );

  warnOfShortfalls(job, stayedInEnvelope);
  return {
    ...extract(job, editor, sheetOfTag, inputs.length),
    size: job.sizing.most / job.scale,
    epsilon: job.epsilon / job.scale,
    exactCuts,
  };
}

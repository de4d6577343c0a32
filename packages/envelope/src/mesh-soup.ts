import { TetkitError, type Surface, type TetMesh } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { Toolbox } from '@tetkit/remesh/internal';
import { SurfaceEnvelope } from '@tetkit/surface';
import { extract } from './extract.js';
import { backgroundMesh, FILLER } from './insertion/background.js';
import { classify } from './insertion/classify.js';
import { closeGaps, GAP } from './insertion/close-gaps.js';
import { Crossings } from './insertion/crossings.js';
import { ExactVertices, HybridShape } from './insertion/exact.js';
import { insertSoup } from './insertion/insert-soup.js';
import { tidyLabels } from './insertion/tidy-labels.js';
import { clearDebris, collapseSpecks, optimise } from './optimisation/optimise.js';
import { holdTightly, holdToInput, tagWalls, TIGHT } from './optimisation/walls.js';
import type { EnvelopeOptions } from './options.js';
import { makeJob, noVolume } from './soup/job.js';
import { simplifySoup } from './soup/simplify-soup.js';

/** Filler may be this many times worse than the tets that are kept. */
const LENIENCE = 3;

/** The result of {@link meshSoup}. */
export interface SoupMesh extends TetMesh {
  /** The size that was used, in model units. */
  size: number;
  /** The tolerance that was used, in model units. */
  epsilon: number;
  /** How many vertices had to be constructed in rational numbers, and rounded later. */
  exactCuts: number;
}

/**
 * Fills any triangle soup with tets (Hu et al. 2018). It may have holes, cross itself or face the
 * wrong way. The boundary and the soup stay within `epsilon` of each other, with creases and patches kept.
 *
 * @example
 * ```ts
 * const mesh = meshSoup([block, drill], { combine: 'difference', size: 2 });
 * ```
 */
export function meshSoup(input: Surface | Surface[], options: EnvelopeOptions = {}): SoupMesh {
  const inputs = Array.isArray(input) ? input : [input];
  const job = makeJob(inputs, options);
  const { epsilon, snap, scale } = job;
  const simplified = simplifySoup(job);
  const { soup } = simplified;
  const exact = new ExactVertices();
  if (soup.triangles.length === 0) throw noVolume();
  const near = new SurfaceEnvelope(soup, TIGHT * epsilon);
  const crossings = new Crossings(soup, (t) => job.sheets[soup.patches[t]].part, job.parts.length);

  checkpoint(options, 'inserting', 0);
  const { work, triangles, given } = backgroundMesh(
    job,
    soup,
    near,
    crossings,
    new HybridShape(exact, false),
  );
  const tools = new Toolbox(work);
  const first = work.mesh.vertexCount;
  insertSoup(job, tools, triangles, near.bvh, exact);

  checkpoint(options, 'classifying', 0);
  collapseSpecks(tools, 4 * snap, given);
  classify(job, work, crossings);
  const within = new SurfaceEnvelope(soup, GAP * epsilon, { bvh: near.bvh });
  tidyLabels(
    work,
    closeGaps(job, work, soup, within, crossings) ? (GAP * epsilon) / 4 : 8 * snap,
    within,
  );
  work.filler = FILLER;
  work.lenience = LENIENCE;
  work.rateAll();
  if (work.solids === 0) {
    throw inputs.length === 1 && !options.bounds
      ? noVolume()
      : new TetkitError(
          'no-volume',
          'nothing is left when the surfaces and bounds are combined in this way',
        );
  }
  const sheetOfTag = tagWalls(work, simplified, near);
  holdTightly(job, work, simplified, near);
  clearDebris(job, tools, exact, first);
  holdToInput(job, work, simplified);
  const held = optimise(job, work, exact);

  if (!held) {
    options.onWarning?.({
      code: 'outside-envelope',
      message: 'rounding some vertices may have moved the boundary by more than epsilon',
    });
  }
  if (job.isLate()) {
    options.onWarning?.({
      code: 'time-limit',
      message: `the time limit of ${options.timeLimit} s was reached; the mesh is valid, but its tets may be poor`,
    });
  }
  return {
    ...extract(job, work, sheetOfTag, inputs.length),
    size: job.sizing.most / scale,
    epsilon: epsilon / scale,
    exactCuts: exact.made,
  };
}

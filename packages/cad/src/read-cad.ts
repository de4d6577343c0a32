import { TetkitError, type Surface } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { badFile, listNames } from './errors.js';
import { cadFormatOf } from './formats.js';
import { runKernel } from './kernel/run-kernel.js';
import { makeDistinct, toSurfaces } from './names.js';
import { settingsOf, type CadOptions } from './options.js';
import { sortBodies } from './sort-bodies.js';
import { surveyStep } from './step/survey-step.js';
import { surveyIges } from './survey-iges.js';
import type { Survey } from './survey.js';
import { findWarnings } from './warnings.js';

/** Open CASCADE takes several times a file's size, and has 2 GiB. */
const MAX_FILE_BYTES = 500 * 2 ** 20;

/** A copy of a file's bytes, which is all that the worker is sent. Open CASCADE stumbles on a byte order mark. */
function contentOf(data: Uint8Array | ArrayBuffer): Uint8Array {
  if (data.byteLength === 0) throw badFile('the file is empty');
  if (data.byteLength > MAX_FILE_BYTES) {
    throw new TetkitError(
      'limit-exceeded',
      'the file is larger than the limit of 500 MiB for CAD; export fewer parts',
    );
  }
  const bytes = ArrayBuffer.isView(data) ? data : new Uint8Array(data);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return new Uint8Array(bytes.subarray(hasMark ? 3 : 0));
}

function nothingRead({ otherFiles, solids, looseFaces }: Survey): TetkitError {
  if (otherFiles.length > 0) {
    return new TetkitError(
      'unsupported',
      `the parts of the assembly are in other files: ${listNames(otherFiles)}; export it as one file`,
    );
  }
  if (solids.length > 0 || looseFaces > 0) {
    return badFile(
      'Open CASCADE could read none of the faces; the file may be damaged, so export it again',
    );
  }
  return badFile(
    'the file has no faces that can be read; export solids or surfaces, not curves or a tessellation',
  );
}

/**
 * Reads a STEP or IGES file as one surface for each solid, in millimetres and placed as in the assembly.
 * Each has its solid's name as `materialName`, and a patch for each face. Faces that belong to no solid come last, as one surface.
 * `name` is the file's name, or just its extension. Throws `bad-file`, `unsupported` or `limit-exceeded`.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readCad } from '@tetkit/cad';
 *
 * const solids = await readCad(readFileSync('stand.step'), 'stand.step');
 * console.log(solids.map((solid) => solid.materialName)); // [ 'base', 'post_1', 'post_2' ]
 * ```
 */
export async function readCad(
  data: Uint8Array | ArrayBuffer,
  name: string,
  options: CadOptions = {},
): Promise<Surface[]> {
  const format = cadFormatOf(name);
  const bytes = contentOf(data);
  const { tolerance, maxBytes, timeLimit } = settingsOf(options, bytes.length);
  const survey = format === 'step' ? surveyStep(bytes, maxBytes) : surveyIges(bytes);

  checkpoint(options, 'tessellating', 0);
  const tessellation = await runKernel(
    { format, bytes, tolerance, maxBytes },
    timeLimit,
    options.signal,
  );
  checkpoint(options, 'tessellating', 1);

  const model = sortBodies(tessellation, survey);
  const shells = model.loose ? [...model.solids, model.loose] : model.solids;
  if (shells.length === 0) throw nothingRead(survey);
  const names = makeDistinct(shells.map((shell) => shell.name || shell.owner || 'solid'));
  for (const warning of findWarnings(model, names, survey)) options.onWarning?.(warning);
  return toSurfaces(shells, names);
}

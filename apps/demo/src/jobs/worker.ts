import { TetkitError, type Progress, type Warning } from '@tetkit/core';
import type { PipelineName } from '../pipelines/catalogue.js';
import { hybrid } from '../pipelines/hybrid.js';
import { pyramid } from '../pipelines/pyramid.js';
import { stuffing } from '../pipelines/stuffing.js';
import { workbench } from '../workbench/workbench.js';
import { pack } from './pack.js';
import type { Answer, Dropped, Limits, Maker, NamedBytes, Notice, Request } from './protocol.js';

const MAKERS: Record<PipelineName, Maker> = { stuffing, hybrid, pyramid, file: workbench };
/** The least time between two reports of progress, so that they do not flood the page. */
const REPORT_MILLISECONDS = 60;

const post = (message: Notice | Answer): void => self.postMessage(message);

let held: { id: number; files: NamedBytes[] } | undefined;

/** The same list for as long as the user's files stay the same, so that what was made of them can be used again. */
async function bytesOf({ id, files }: { id: number; files: Dropped[] }): Promise<NamedBytes[]> {
  if (held?.id === id) return held.files;
  const reading = files.map(async ({ name, file }) => ({
    name,
    bytes: new Uint8Array(await file.arrayBuffer()),
  }));
  held = { id, files: await Promise.all(reading) };
  return held.files;
}

async function answer(request: Request): Promise<Answer> {
  const warnings: Warning[] = [];
  let reported = 0;
  let lastStage = '';
  const task = {
    onWarning: ({ code, message }: Warning) => void warnings.push({ code, message }),
    onLimits: (limits: Limits) => post({ limits }),
    onProgress(progress: Progress) {
      const isRecent = performance.now() - reported < REPORT_MILLISECONDS;
      if (isRecent && progress.stage === lastStage) return;
      lastStage = progress.stage;
      reported = performance.now();
      post({ progress });
    },
  };
  try {
    if (request.job === 'write') {
      return { file: await pack(request.mesh, request.name, request.format, task), warnings };
    }
    const files = request.dropped ? await bytesOf(request.dropped) : [];
    return { scene: await MAKERS[request.pipeline](request.settings, task, files), warnings };
  } catch (thrown) {
    return { error: thrown instanceof TetkitError ? thrown.message : String(thrown), warnings };
  }
}

self.onmessage = async ({ data }: MessageEvent<Request>) => post(await answer(data));

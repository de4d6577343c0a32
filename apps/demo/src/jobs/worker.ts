import { TetkitError, type Progress, type Warning } from '@tetkit/core';
import { filesOf, writeMesh } from '@tetkit/io';
import type { PipelineName } from '../pipelines/catalogue.js';
import { hybrid } from '../pipelines/hybrid.js';
import { ownFile } from '../pipelines/own-file.js';
import { pyramid } from '../pipelines/pyramid.js';
import { stuffing } from '../pipelines/stuffing.js';
import type { Answer, Limits, Maker, Notice, Request } from './protocol.js';

const MAKERS: Record<PipelineName, Maker> = { stuffing, hybrid, pyramid, file: ownFile };
/** The least time between two reports of progress, so that they do not flood the page. */
const REPORT_MILLISECONDS = 60;

const post = (message: Notice | Answer): void => self.postMessage(message);

async function answer(request: Request): Promise<Answer> {
  const warnings: string[] = [];
  let reported = 0;
  const task = {
    onWarning: ({ message }: Warning) => void warnings.push(message),
    onLimits: (limits: Limits) => post({ limits }),
    onProgress(progress: Progress) {
      if (performance.now() - reported < REPORT_MILLISECONDS) return;
      reported = performance.now();
      post({ progress });
    },
  };
  try {
    if (request.job === 'write') {
      const files = filesOf(request.name).map((name) => ({
        name,
        bytes: writeMesh(request.mesh, name, task),
      }));
      return { files, warnings };
    }
    const files = await Promise.all(
      request.files.map(async (file) => ({
        name: file.name,
        bytes: new Uint8Array(await file.arrayBuffer()),
      })),
    );
    return { scene: await MAKERS[request.pipeline](request.settings, task, files), warnings };
  } catch (thrown) {
    return { error: thrown instanceof TetkitError ? thrown.message : String(thrown), warnings };
  }
}

self.onmessage = async ({ data }: MessageEvent<Request>) => post(await answer(data));

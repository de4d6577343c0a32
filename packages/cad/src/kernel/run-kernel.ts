import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import type { Request, Tessellation } from './protocol.js';

/** A timer that is set for longer than this fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

let compiled: WebAssembly.Module | undefined;

/** Node ends the whole process if a thread finds no address space, so the room for WebAssembly is tried first. */
function requireAddressSpace(): void {
  try {
    new WebAssembly.Memory({ initial: 1 });
  } catch (thrown) {
    const advice = 'under "ulimit -v", set NODE_OPTIONS=--disable-wasm-trap-handler';
    throw new Error(`${messageOf(thrown)}; ${advice}`, { cause: thrown });
  }
}

function didNotRun(reason: string): TetkitError {
  return new TetkitError('worker-failed', `Open CASCADE could not be run: ${reason}`);
}

function tookTooLong(timeLimit: number): TetkitError {
  return new TetkitError(
    'limit-exceeded',
    `Open CASCADE has not finished after ${Number(timeLimit.toPrecision(3))} s, so the file may be damaged; if it is not, use a larger epsilon or raise the limit with timeLimit`,
  );
}

/**
 * Runs Open CASCADE in a worker of its own. It cannot be interrupted otherwise, its memory is freed
 * only with its thread, and a crash there leaves nothing behind for the next file.
 */
export async function runKernel(
  job: Omit<Request, 'kernel'>,
  timeLimit: number,
  signal: AbortSignal | undefined,
): Promise<Tessellation> {
  const cleanUps: (() => void)[] = [];
  try {
    const { compileKernel, startWorker } = await import('#platform');
    requireAddressSpace();
    compiled ??= await compileKernel();
    const request = { ...job, kernel: compiled };
    return await new Promise((resolve, reject) => {
      const abort = (): void =>
        reject(
          new TetkitError('aborted', 'stopped during "tessellating"', { cause: signal?.reason }),
        );
      if (signal?.aborted) abort();
      signal?.addEventListener('abort', abort);
      const delay = Math.min(1000 * timeLimit, LONGEST_TIMER_MS);
      const timer = setTimeout(() => reject(tookTooLong(timeLimit)), delay);
      cleanUps.push(
        () => clearTimeout(timer),
        () => signal?.removeEventListener('abort', abort),
      );
      const stop = startWorker(request, {
        onCrash: (reason) => reject(didNotRun(reason)),
        onReply(reply) {
          if ('result' in reply) resolve(reply.result);
          else reject(new TetkitError(reply.failure.code, reply.failure.message));
        },
      });
      cleanUps.push(stop);
    });
  } catch (thrown) {
    throw thrown instanceof TetkitError ? thrown : didNotRun(messageOf(thrown));
  } finally {
    for (const cleanUp of cleanUps) cleanUp();
  }
}

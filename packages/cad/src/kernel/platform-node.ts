import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { Request, WorkerEvents } from './protocol.js';

export async function compileKernel(): Promise<WebAssembly.Module> {
  const path = createRequire(import.meta.url).resolve('occt-import-js/dist/occt-import-js.wasm');
  return WebAssembly.compile(await readFile(path));
}

/** Starts a worker on a request, and returns the function that stops it. */
export function startWorker(request: Request, events: WorkerEvents): () => void {
  // Flags such as --eval or --inspect would be inherited, and do not suit a worker.
  const worker = new Worker(new URL('./worker-node.js', import.meta.url), { execArgv: [] });
  worker.on('message', events.onReply);
  worker.on('error', (error) => events.onCrash(error.message));
  worker.on('exit', (code) => events.onCrash(`it exited with code ${code}`));
  worker.postMessage(request);
  return () => void worker.terminate();
}

import type { Reply, Request, WorkerEvents } from './protocol.js';

export async function compileKernel(): Promise<WebAssembly.Module> {
  // A bundler copies the file, and puts its address here.
  const response = await fetch(new URL('occt-import-js/dist/occt-import-js.wasm', import.meta.url));
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Starts a worker on a request, and returns the function that stops it. */
export function startWorker(request: Request, events: WorkerEvents): () => void {
  const worker = new Worker(new URL('./worker-browser.js', import.meta.url), { type: 'module' });
  worker.onmessage = (event: MessageEvent<Reply>) => events.onReply(event.data);
  worker.onerror = (event) => events.onCrash(event.message ?? 'its script did not load');
  worker.postMessage(request);
  return () => worker.terminate();
}

import { parentPort } from 'node:worker_threads';
import type { Request } from './protocol.js';
import { serve } from './serve.js';

parentPort?.once('message', (request: Request) => {
  void serve(request, (reply) => parentPort?.postMessage(reply));
});

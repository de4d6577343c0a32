/**
 * One worker pool for Node and browsers: parallel loops over shared memory.
 * @module
 */
export { BackgroundTask, serveTask, type Task } from './background.js';
export {
  runJob,
  type ArrayType,
  type Job,
  type JobScope,
  type Kernel,
  type Loop,
  type Program,
  type Steps,
} from './job.js';
export { WorkerPool, type PoolOptions } from './pool.js';
export type { WorkerScript } from './protocol.js';
export { serve } from './serve.js';

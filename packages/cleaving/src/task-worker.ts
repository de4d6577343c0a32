// The script of the worker in which `cleaveAsync` runs.
import { serveTask } from '@tetkit/workers';
import { runCall } from './cleaving-task.js';

serveTask(runCall);

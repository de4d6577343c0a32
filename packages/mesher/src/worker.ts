// The script of the worker in which `tetrahedralizeAsync` and `triangulateAsync` run.
import { serveTask } from '@tetkit/workers';
import { runCall } from './meshing-task.js';

serveTask(runCall);

import { fileURLToPath } from 'node:url';

/** The script of a batch's child processes. It is named from the top of `dist`, where the joined modules are too. */
export const CHILD_PROGRAM = fileURLToPath(new URL('./cluster/batch-child.js', import.meta.url));

import { pathToFileURL } from 'node:url';
import { TetkitError, type Box } from '@tetkit/core';
import { fromFunction, type Field, type FieldFunction } from '@tetkit/fields';
import type { Run } from './run.js';

interface FieldModule {
  default?: unknown;
  field?: unknown;
  bounds?: Box;
  lipschitz?: number;
}

/** Runs a module that exports a field or a function, as `default` or `field`, and perhaps `bounds` and `lipschitz`. */
export async function loadField(path: string, run: Run): Promise<{ field: Field; bounds?: Box }> {
  const blame = (thrown: unknown): never => {
    throw new TetkitError(
      'bad-field',
      `${path}: ${thrown instanceof Error ? thrown.message : String(thrown)}`,
      { cause: thrown },
    );
  };
  const url = pathToFileURL(run.absolute(path)).href;
  const { bounds, lipschitz, ...exported } = (await import(url).catch(blame)) as FieldModule;
  const found = exported.default ?? exported.field;
  if (bounds !== undefined && !Array.isArray(bounds)) {
    return blame('"bounds" must be an array [x0, y0, z0, x1, y1, z1]');
  }
  if (typeof found === 'object' && found !== null && 'kind' in found) {
    return { field: found as Field, bounds };
  }
  if (typeof found !== 'function') {
    return blame('it must export a field or a function of x, y and z, as default or as "field"');
  }
  const evaluate: FieldFunction = (x, y, z) => {
    try {
      return (found as FieldFunction)(x, y, z);
    } catch (thrown) {
      return blame(thrown);
    }
  };
  return { field: fromFunction(evaluate, { lipschitz }), bounds };
}

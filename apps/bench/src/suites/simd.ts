import { surfacesIn } from '../inputs.js';
import { measure } from '../measure.js';
import type { Row, SuiteContext } from '../report.js';

/** The operations that have SIMD kernels, with and without WebAssembly. Queries are on the first surface given. */
export function simd({ inputs, repeats, scale }: SuiteContext): Row[] {
  const [path] = surfacesIn(inputs);
  return (['sphere', 'gyroid', 'winding', 'distance'] as const).map((query) => {
    const [[ours], [plain]] = [[], ['--no-expose-wasm']].map((flags) =>
      measure('queries', [{ query, path, scale }], repeats, flags),
    );
    return {
      name: query,
      ...ours,
      unit: 'point',
      ratios: { 'the speed of JavaScript': plain.seconds / ours.seconds },
    };
  });
}

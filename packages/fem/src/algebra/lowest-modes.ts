import { TetkitError, type TaskOptions } from '@tetkit/core';
import { addScaled, checkpoint, dot } from '@tetkit/core/internal';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { multiply, type SymmetricMatrix } from './sparse.js';

/** The problem K x = λ M x, where K is semi-definite and M definite. */
export interface Pencil {
  stiffness: SymmetricMatrix;
  mass: SymmetricMatrix;
  /** Solves with K + s M, for a shift s that is not above the eigenvalues wanted. */
  solveShifted: (load: Float64Array) => Float64Array;
  /** 1 for the unknowns that are held at 0. */
  fixed: Uint8Array;
}

/** The residual at which a mode is taken; its eigenvalue is right to about the square. */
const TOLERANCE = 1e-5;
/** A vector that shrinks to this share brings nothing new, and an eigenvalue of the operator this much below the largest is its kernel. */
const NEGLIGIBLE = 1e-8;
const MAX_STEPS = 40;

/**
 * The lowest eigenvalues that are not zero, with vectors of unit mass. It is block Lanczos on
 * (K + sM)⁻¹ K (K + sM)⁻¹ M, whose eigenvalues λ / (λ + s)² put the kernel last, however large it is.
 * The block is as wide as the count, so that no multiple eigenvalue is missed.
 */
export function lowestModes(
  { stiffness, mass, solveShifted, fixed }: Pencil,
  count: number,
  options: TaskOptions,
): { value: number; vector: Float64Array }[] {
  const apply = (weighted: Float64Array): Float64Array =>
    solveShifted(multiply(stiffness, solveShifted(weighted)));
  let state = 1;
  const random = (): number => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  const basis: Float64Array[] = [];
  const weighted: Float64Array[] = [];
  const images: Float64Array[] = [];
  const projected: number[][] = [];
  function extend(candidate: Float64Array): void {
    const vector = candidate.slice();
    const before = dot(vector, multiply(mass, vector));
    for (let pass = 0; pass < 2; pass++) {
      basis.forEach((unit, n) => addScaled(vector, -dot(vector, weighted[n]), unit));
    }
    const heavy = multiply(mass, vector);
    const length = Math.sqrt(dot(vector, heavy));
    if (!(length > NEGLIGIBLE * Math.sqrt(before))) return;
    basis.push(vector.map((x) => x / length));
    weighted.push(heavy.map((x) => x / length));
    const image = apply(weighted[weighted.length - 1]);
    images.push(image);
    projected.push(weighted.map((other) => dot(other, image)));
  }
  function combine(vectors: Float64Array[], shares: number[]): Float64Array {
    const sum = new Float64Array(fixed.length);
    vectors.forEach((vector, n) => addScaled(sum, shares[n], vector));
    return sum;
  }

  let block = Array.from({ length: count + 1 }, () =>
    apply(
      multiply(
        mass,
        Float64Array.from(fixed, (held) => (held ? 0 : random())),
      ),
    ),
  );
  for (let step = 0, reached = 1; step < MAX_STEPS; step++) {
    checkpoint(
      options,
      'finding modes',
      Math.min(1, Math.max(0, Math.log(reached) / Math.log(TOLERANCE))),
    );
    const known = basis.length;
    block.forEach(extend);
    block = images.slice(known);
    if (basis.length < count) throw tooFew(basis.length, count);
    const small = new EigenvalueDecomposition(
      new Matrix(
        projected.map((_, i) => projected.map((_, j) => projected[Math.max(i, j)][Math.min(i, j)])),
      ),
      { assumeSymmetric: true },
    );
    const thetas = small.realEigenvalues;
    const found = thetas.filter((theta) => theta > NEGLIGIBLE * thetas[thetas.length - 1]).length;
    if (found < count) throw tooFew(found, count);
    reached = 0;
    const vectors = Array.from({ length: count }, (_, n) => {
      const column = thetas.length - 1 - n;
      const shares = small.eigenvectorMatrix.getColumn(column);
      const vector = combine(basis, shares);
      const residual = combine(images, shares);
      addScaled(residual, -thetas[column], vector);
      reached = Math.max(
        reached,
        Math.sqrt(dot(residual, multiply(mass, residual))) / thetas[column],
      );
      return vector;
    });
    if (reached <= TOLERANCE) {
      return vectors
        .map((vector) => ({ value: dot(vector, multiply(stiffness, vector)), vector }))
        .sort((a, b) => a.value - b.value);
    }
  }
  throw new TetkitError(
    'not-converged',
    `the eigenvalue solver did not converge in ${MAX_STEPS} steps; ask for more modes if they lie close together`,
  );
}

function tooFew(found: number, count: number): TetkitError {
  return new TetkitError(
    'bad-option',
    `the space has only ${found} modes, not ${count}; use a higher order or a finer mesh`,
  );
}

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

/** A vector that shrinks to this share when it is orthogonalized brings nothing new, since half its digits are gone. */
const DEPENDENT = 1e-8;

/** An eigenvalue of the operator that is under this share of the largest belongs to its kernel. */
const KERNEL = 1e-8;

/** Each step stores another block of vectors, so this bounds the memory as well as the time. */
const MAX_STEPS = 40;

/** The multiplier of the Lehmer generator MINSTD. */
const LEHMER_MULTIPLIER = 48271;

/** Its modulus, the prime 2³¹ - 1. */
const LEHMER_MODULUS = 2147483647;

/** An approximate eigenvector of the operator, with its residual as a share of its eigenvalue. */
interface RitzVector {
  vector: Float64Array;
  residual: number;
}

function tooFew(found: number, count: number): TetkitError {
  return new TetkitError(
    'bad-option',
    `the space has only ${found} modes, not ${count}; use a higher order or a finer mesh`,
  );
}

/** The operator (K + sM)⁻¹ K (K + sM)⁻¹ M on a vector, given M times that vector. */
function applyOperator({ stiffness, solveShifted }: Pencil, weighted: Float64Array): Float64Array {
  return solveShifted(multiply(stiffness, solveShifted(weighted)));
}

/** The operator's images of some random vectors, which are the same every time. */
function startingBlock(pencil: Pencil, width: number): Float64Array[] {
  const { mass, fixed } = pencil;
  const block: Float64Array[] = [];
  let state = 1;
  for (let n = 0; n < width; n++) {
    const vector = new Float64Array(fixed.length);
    for (let i = 0; i < vector.length; i++) {
      if (fixed[i]) continue;
      state = (state * LEHMER_MULTIPLIER) % LEHMER_MODULUS;
      vector[i] = state / LEHMER_MODULUS - 0.5;
    }
    block.push(applyOperator(pencil, multiply(mass, vector)));
  }
  return block;
}

function linearCombination(vectors: Float64Array[], shares: number[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (let n = 0; n < vectors.length; n++) addScaled(sum, shares[n], vectors[n]);
  return sum;
}

/** A growing subspace, with a basis that is orthonormal under the mass matrix. */
class KrylovSpace {
  private readonly pencil: Pencil;
  private readonly basis: Float64Array[] = [];
  /** The mass matrix times each vector of the basis. */
  private readonly weighted: Float64Array[] = [];
  /** The operator's image of each. */
  private readonly images: Float64Array[] = [];
  /** The rows of the lower triangle of the operator in that basis. */
  private readonly projected: number[][] = [];

  constructor(pencil: Pencil) {
    this.pencil = pencil;
  }

  /** Adds what is new in some vectors to the basis, and returns the images of that. */
  extend(block: Float64Array[]): Float64Array[] {
    const known = this.basis.length;
    for (const candidate of block) this.add(candidate);
    return this.images.slice(known);
  }

  private add(candidate: Float64Array): void {
    const { pencil, basis, weighted } = this;
    const vector = candidate.slice();
    const firstLength = Math.sqrt(dot(vector, multiply(pencil.mass, vector)));
    // A second pass of Gram-Schmidt removes what rounding left in the first.
    for (let pass = 0; pass < 2; pass++) {
      for (let n = 0; n < basis.length; n++) addScaled(vector, -dot(vector, weighted[n]), basis[n]);
    }
    const timesMass = multiply(pencil.mass, vector);
    const length = Math.sqrt(dot(vector, timesMass));
    if (!(length > DEPENDENT * firstLength)) return;

    const unitTimesMass = timesMass.map((x) => x / length);
    const image = applyOperator(pencil, unitTimesMass);
    basis.push(vector.map((x) => x / length));
    weighted.push(unitTimesMass);
    this.images.push(image);
    this.projected.push(weighted.map((other) => dot(other, image)));
  }

  /** The best vectors in the space for the operator's `count` largest eigenvalues. Throws `bad-option` if it has too few. */
  ritzVectors(count: number): RitzVector[] {
    const { basis, images, projected } = this;
    if (basis.length < count) throw tooFew(basis.length, count);
    const symmetric = projected.map((_, i) =>
      projected.map((_, j) => projected[Math.max(i, j)][Math.min(i, j)]),
    );
    const { realEigenvalues: rising, eigenvectorMatrix } = new EigenvalueDecomposition(
      new Matrix(symmetric),
      { assumeSymmetric: true },
    );
    const last = rising.length - 1;
    const found = rising.filter((value) => value > KERNEL * rising[last]).length;
    if (found < count) throw tooFew(found, count);

    return Array.from({ length: count }, (_, n) => {
      const value = rising[last - n];
      const shares = eigenvectorMatrix.getColumn(last - n);
      const vector = linearCombination(basis, shares);
      const error = linearCombination(images, shares);
      addScaled(error, -value, vector);
      return { vector, residual: Math.sqrt(dot(error, multiply(this.pencil.mass, error))) / value };
    });
  }
}

/**
 * The lowest eigenvalues that are not zero, with vectors of unit mass. It is block Lanczos on
 * (K + sM)⁻¹ K (K + sM)⁻¹ M, whose eigenvalues λ / (λ + s)² put the kernel last, however large it is.
 * The block is as wide as the count, so that no multiple eigenvalue is missed.
 */
export function lowestModes(
  pencil: Pencil,
  count: number,
  options: TaskOptions,
): { value: number; vector: Float64Array }[] {
  const space = new KrylovSpace(pencil);
  let block = startingBlock(pencil, count + 1);
  let worstResidual = 1;
  for (let step = 0; step < MAX_STEPS; step++) {
    const progress = Math.log(worstResidual) / Math.log(TOLERANCE);
    checkpoint(options, 'finding modes', Math.min(1, Math.max(0, progress)));
    block = space.extend(block);
    const modes = space.ritzVectors(count);
    worstResidual = Math.max(...modes.map(({ residual }) => residual));
    if (worstResidual <= TOLERANCE) {
      return modes
        .map(({ vector }) => ({ value: dot(vector, multiply(pencil.stiffness, vector)), vector }))
        .sort((a, b) => a.value - b.value);
    }
  }
  throw new TetkitError(
    'not-converged',
    `the eigenvalue solver did not converge in ${MAX_STEPS} steps; ask for more modes if they lie close together`,
  );
}

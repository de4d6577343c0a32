/** The two things that every field must be able to do. */
export interface Evaluator {
  /** Writes the values at the first `count` points, which are x, y, z in turn. */
  values: (points: Float64Array, count: number, out: Float64Array) => void;
  /** Writes a lowest and a highest value that hold throughout a box; they may be infinite. */
  range: (box: Float64Array, out: Float64Array) => void;
}

/** A field made ready for many queries on one thread. */
export interface Sampler extends Evaluator {
  /** Writes -1 inside, 0 on the surface and 1 outside. Throws `bad-field` where the field is not a number. */
  signs: (points: Float64Array, count: number, out: Int8Array) => void;
  /**
   * For segments that each run from a point of `inside` to the same point of `outside`, writes a
   * fraction from 0 to 1 at which the sign changes, to about 1e-12.
   */
  cuts: (inside: Float64Array, outside: Float64Array, count: number, out: Float64Array) => void;
}

/** Finds cuts as {@link Sampler.cuts} does, from the values of a field. */
export type CutSearch = (
  values: Evaluator['values'],
  ...segments: Parameters<Sampler['cuts']>
) => void;

/** A sampler that may be told which search to use for its cuts. Any sampler is one, since it need not listen. */
export interface SteeredSampler extends Sampler {
  cuts: (
    inside: Float64Array,
    outside: Float64Array,
    count: number,
    out: Float64Array,
    search?: CutSearch,
  ) => void;
}

/** A buffer that is kept between calls and grows on demand. */
export function scratch(): (length: number) => Float64Array {
  let buffer = new Float64Array(0);
  return (length) => {
    if (buffer.length < length) buffer = new Float64Array(2 * length);
    return buffer;
  };
}

/** The radius of the ball round a box, rounded up by enough to cover the rounding of its centre. */
export function enclosingRadius(box: Float64Array): number {
  const x = box[3] - box[0];
  const y = box[4] - box[1];
  const z = box[5] - box[2];
  return 0.500001 * Math.sqrt(x * x + y * y + z * z);
}

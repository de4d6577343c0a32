import { TetkitError, type TaskOptions } from '@tetkit/core';
import { requireCount, requirePositive } from '@tetkit/core/internal';

/** What layers to grow, and where. */
export interface LayerOptions extends TaskOptions {
  /** How many layers, from 1 to 100. */
  layers: number;
  /**
   * The height of the layer at the wall: in model units, or like `'0.03%'` as a share of the shape's diagonal.
   * Default: whatever lets the last layer blend into the tets.
   */
  firstLayer?: number | `${number}%`;
  /** How many times higher each layer is than the one under it. Default: 1.2. */
  growth?: number;
  /**
   * The patches that get layers, by name or number. Default: the outer faces but for caps, the sides of the box,
   * and patches that are named as an inlet, an outlet, a symmetry plane or a far field.
   */
  layersOn?: readonly string[];
  /** How far a curved patch that the layers slide along may leave its surface, in model units. Default: 0.025% of the diagonal. */
  sideTolerance?: number;
  /** Points that must stay in the mesh. Those on the walls do anyway. Default: none. */
  pinned?: ArrayLike<number>;
  /** No edit may leave a tet of a larger volume than this. Default: no limit. */
  maxVolume?: number;
}

/** The defaults of {@link LayerOptions}; `sideTolerance` is a share of the diagonal. */
export const LAYER_DEFAULTS = { growth: 1.2, sideTolerance: 2.5e-4 } as const;

/** Resolved flows use up to about 50. Each layer costs a cell for each wall triangle. */
const MAX_LAYERS = 100;

/** With a greater ratio between the stack and its thinnest layer, that layer would be lost to rounding. */
const MAX_HEIGHT_RATIO = 1e9;

/** The checked shape of a stack of layers. */
export interface Profile {
  layers: number;
  /** For 0 to `layers` layers, their height together, in first heights. */
  levels: Float64Array;
  /** The first height in model units, if it was given. */
  firstHeight?: number;
}

function firstHeightOf({ firstLayer }: LayerOptions, diagonal: number): number | undefined {
  if (firstLayer === undefined) return undefined;
  if (typeof firstLayer === 'number') return requirePositive('firstLayer', firstLayer);
  const percent = firstLayer.endsWith('%') ? Number(firstLayer.slice(0, -1)) : NaN;
  if (percent > 0 && Number.isFinite(percent)) return (percent / 100) * diagonal;
  throw new TetkitError(
    'bad-option',
    `firstLayer must be a number or a share above 0, like 0.01 or "0.03%", not "${firstLayer}"`,
  );
}

/** The profile that the options ask for, on a shape with this diagonal. Throws `bad-option` if there is none. */
export function profileOf(options: LayerOptions, diagonal: number): Profile {
  const layers = requireCount('layers', options.layers, 1, MAX_LAYERS);
  const growth = requirePositive('growth', options.growth ?? LAYER_DEFAULTS.growth);
  const levels = new Float64Array(layers + 1);
  let last = 1;
  for (let k = 1; k <= layers; k++) {
    if (k > 1) last *= growth;
    levels[k] = levels[k - 1] + last;
  }
  if (!(levels[layers] <= MAX_HEIGHT_RATIO * Math.min(1, last))) {
    throw new TetkitError(
      'bad-option',
      `with a growth of ${growth}, the thinnest of ${layers} layers is under a billionth of them all; use a growth nearer 1, or fewer layers`,
    );
  }
  return { layers, levels, firstHeight: firstHeightOf(options, diagonal) };
}

/** A number for a message. */
export const rounded = (value: number): number => Number(value.toPrecision(3));

/** The error for a stack that is higher than the `room` that it has anywhere. */
export function stackTooHigh(profile: Profile, room: number): TetkitError {
  const { layers, levels, firstHeight = 0 } = profile;
  return new TetkitError(
    'bad-option',
    `the ${layers} layers are ${rounded(firstHeight * levels[layers])} high together, but no wall has more than ${rounded(room)} of room; ` +
      `use a first layer well under ${rounded(room / levels[layers])}, fewer layers or less growth`,
  );
}

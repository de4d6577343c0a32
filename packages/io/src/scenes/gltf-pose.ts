import { badFile } from '../bytes/errors.js';
import type { Accessors } from './gltf-accessors.js';
import type { Json } from './gltf-json.js';
import { fromMatrix } from './gltf-nodes.js';
import { compose, determinant, IDENTITY, type Placement } from './placement.js';

/** Up to four joints for each point, and how much each moves it. */
export interface Influences {
  joints: Float64Array;
  weights: Float64Array;
}

/** Moves points by a primitive's morph targets, as far as their default weights say (glTF 2.0, section 3.7.2.2). */
export function morph(
  points: Float64Array,
  primitive: Json,
  weights: unknown[],
  accessors: Accessors,
): void {
  for (const n of primitive.list('targets').keys()) {
    const weight = weights.at(n);
    const target = primitive.item('targets', n);
    if (typeof weight !== 'number' || weight === 0 || !target.has('POSITION')) continue;
    const offsets = accessors.read(target.whole('POSITION'), 3);
    if (offsets.length !== points.length) {
      throw badFile(`morph target ${n} has ${offsets.length / 3} points, not ${points.length / 3}`);
    }
    for (let at = 0; at < points.length; at++) points[at] += weight * offsets[at];
  }
}

/** For each joint of a skin, the map from the mesh as it is stored to the world (section 3.7.3). */
export function jointPlacements(
  skin: Json,
  world: Map<unknown, Placement>,
  accessors: Accessors,
): Placement[] {
  const joints = skin.list('joints');
  const inverses = skin.has('inverseBindMatrices')
    ? accessors.read(skin.whole('inverseBindMatrices'), 16)
    : undefined;
  return joints.map((joint, n) => {
    const placement = world.get(joint);
    const inverse = inverses?.subarray(16 * n, 16 * (n + 1));
    if (!placement || inverse?.length === 0) {
      throw badFile(`joint ${n} of ${skin.path} lacks its node or its matrix`);
    }
    return compose(placement, inverse ? fromMatrix(inverse) : IDENTITY);
  });
}

/** The weighted mean of the placements of a point's joints. Stored weights add up to 1 only roughly. */
function blend(point: number, influences: Influences[], placements: Placement[]): Placement {
  const sum = Array<number>(IDENTITY.length).fill(0);
  let total = 0;
  for (const { joints, weights } of influences) {
    for (let at = 4 * point; at < 4 * point + 4; at++) {
      if (weights[at] === 0) continue;
      const placement = placements[joints[at]] as Placement | undefined;
      if (!placement) {
        throw badFile(`point ${point} of a skinned mesh has a joint that its skin lacks`);
      }
      for (let k = 0; k < sum.length; k++) sum[k] += weights[at] * placement[k];
      total += weights[at];
    }
  }
  // Viewers give a point without weights to the first joint.
  return total === 0 ? (placements.at(0) ?? IDENTITY) : sum.map((value) => value / total);
}

/** Moves points to where their joints put them, and says whether that mirrors most of them. */
export function applySkin(
  points: Float64Array,
  influences: Influences[],
  placements: Placement[],
): boolean {
  let mirrored = 0;
  for (let point = 0; 3 * point < points.length; point++) {
    const m = blend(point, influences, placements);
    const [x, y, z] = points.subarray(3 * point, 3 * point + 3);
    for (let k = 0; k < 3; k++) {
      points[3 * point + k] = m[k] * x + m[3 + k] * y + m[6 + k] * z + m[9 + k];
    }
    mirrored += determinant(m) < 0 ? 1 : -1;
  }
  return mirrored > 0;
}

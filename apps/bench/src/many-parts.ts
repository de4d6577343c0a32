import { boundingBox, boxDiagonal, type Surface } from '@tetkit/core';
import { compactPoints, groupBy, seededRandom, UnionFind } from '@tetkit/core/internal';
import { weld } from '@tetkit/surface';

/** The mean number of triangles in a part: that of an asset with 176,000 triangles in 375 parts. */
const MEAN_TRIANGLES = 470;
/** A shell with fewer triangles than a box is a scrap of some part, and is not used. */
const LEAST_TRIANGLES = 12;
/** Nor is one with more than this, unless there is no other: a few such would be the whole model. */
const MOST_TRIANGLES = 8 * MEAN_TRIANGLES;
/** The smallest diagonal of a part, in cells of the grid that the parts are laid out on. */
const LEAST_DIAGONAL = 0.5;
/** The largest. Parts above about 1 may overlap their neighbours. */
const MOST_DIAGONAL = 1.6;
/** The share of the parts that are a copy of the one before, set against it so that their boxes touch. */
const TOUCHING_SHARE = 0.2;

type Random = () => number;

const triangleCount = ({ triangles }: Surface): number => triangles.length / 3;
const pick = <T>(items: T[], random: Random): T => items[Math.floor(random() * items.length)];

/** A copy of a surface that is centred on the origin and has a diagonal of 1. */
function normalised({ points, triangles }: Surface): Surface {
  const box = boundingBox(points);
  const diagonal = boxDiagonal(box);
  const centred = points.map((x, at) => (x - (box[at % 3] + box[3 + (at % 3)]) / 2) / diagonal);
  return { points: centred, triangles };
}

/** The shells of a surface that are large enough to be parts. */
function shellsOf(surface: Surface): Surface[] {
  const { points, triangles } = weld(surface).surface;
  const sets = new UnionFind(points.length / 3);
  triangles.forEach((v, at) => sets.join(v, triangles[at - (at % 3)]));
  const roots = triangles.map((v) => sets.find(v));
  const { starts, members } = groupBy(roots, points.length / 3);
  const shells: Surface[] = [];
  for (let root = 0; root < points.length / 3; root++) {
    const corners = members.subarray(starts[root], starts[root + 1]).map((at) => triangles[at]);
    if (corners.length < 3 * LEAST_TRIANGLES) continue;
    const own = compactPoints({ points }, corners);
    shells.push(normalised({ points: own.points, triangles: own.indices }));
  }
  return shells;
}

/** A shell that passes the first test that any passes. Each file is as likely as another, however many shells it has. */
function pickShell(
  files: Surface[][],
  tests: ((count: number) => boolean)[],
  random: Random,
): Surface {
  for (const test of tests) {
    const suited = files
      .map((shells) => shells.filter((shell) => test(triangleCount(shell))))
      .filter((shells) => shells.length > 0);
    if (suited.length > 0) return pick(pick(suited, random), random);
  }
  throw new Error(`no input has a shell of ${LEAST_TRIANGLES} triangles or more`);
}

/** The images of the three axes under a random rotation, from a random quaternion. */
function randomAxes(random: Random): number[][] {
  const [w, x, y, z] = [0, 1, 2, 3].map(() => 2 * random() - 1);
  const s = 2 / (w * w + x * x + y * y + z * z);
  return [
    [1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)],
    [s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)],
    [s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)],
  ];
}

/** A shell, with the images of its axes and of its origin. */
interface Placed {
  shell: Surface;
  axes: number[][];
  centre: number[];
}

/** Somewhere in a cell of a grid that has `side` cells each way. */
function placeInCell(shell: Surface, cell: number, side: number, random: Random): Placed {
  const diagonal = LEAST_DIAGONAL + (MOST_DIAGONAL - LEAST_DIAGONAL) * random();
  const indices = [cell % side, Math.floor(cell / side) % side, Math.floor(cell / side / side)];
  return {
    shell,
    axes: randomAxes(random).map((axis) => axis.map((x) => x * diagonal)),
    centre: indices.map((index) => index + random() / 2),
  };
}

/** A copy of a part, stacked on it along its thinnest axis. */
function placeAgainst({ shell, axes, centre }: Placed): Placed {
  const box = boundingBox(shell.points);
  const sides = [0, 1, 2].map((k) => box[k + 3] - box[k]);
  const thinnest = sides.indexOf(Math.min(...sides));
  return { shell, axes, centre: centre.map((x, k) => x + sides[thinnest] * axes[thinnest][k]) };
}

function join(parts: Placed[]): Surface {
  const points: number[] = [];
  const triangles: number[] = [];
  for (const { shell, axes, centre } of parts) {
    const first = points.length / 3;
    for (const v of shell.triangles) triangles.push(first + v);
    for (let at = 0; at < shell.points.length; at += 3) {
      const [x, y, z] = shell.points.subarray(at, at + 3);
      points.push(...centre.map((c, k) => c + x * axes[0][k] + y * axes[1][k] + z * axes[2][k]));
    }
  }
  return { points: Float64Array.from(points), triangles: Int32Array.from(triangles) };
}

/** One soup of many parts, as in a published asset: shells of some surfaces, turned and scaled, of which some touch or overlap. */
export function manyParts(surfaces: Surface[], count: number, seed = 1): Surface {
  const random = seededRandom(seed);
  const files = surfaces.map(shellsOf);
  const side = Math.ceil(Math.cbrt(count) - 1e-9);
  const parts: Placed[] = [];
  let triangles = 0;
  while (parts.length < count) {
    const isBehind = triangles < MEAN_TRIANGLES * parts.length;
    const isUsable = (n: number): boolean => n <= MOST_TRIANGLES;
    const keepsMean = (n: number): boolean => isUsable(n) && n > MEAN_TRIANGLES === isBehind;
    const last = parts.at(-1);
    const part =
      last && random() < TOUCHING_SHARE
        ? placeAgainst(last)
        : placeInCell(
            pickShell(files, [keepsMean, isUsable, () => true], random),
            parts.length,
            side,
            random,
          );
    parts.push(part);
    triangles += triangleCount(part.shell);
  }
  return join(parts);
}

import type { EditableMesh, Warning } from '@tetkit/core';
import { describePlace } from '@tetkit/core/internal';
import type { Joined } from './join-inputs.js';

/**
 * The warning for a cavity of a lone input whose shell faces as the outer one does. The default method would fill it.
 * The mesh's labels are spaces, and `insides` says for each whether it is inside the input.
 */
export function nestedShellWarning(
  mesh: EditableMesh,
  { points, triangles }: Joined,
  insides: boolean[][],
): Warning | undefined {
  const { labels, tags, opposite } = mesh;
  // For each empty space: how many more of its triangles face into it than away, and one of them. The first is round the input.
  const spaces = new Map<number, { votes: number; triangle: number }>();
  for (let h = 0; h < 4 * mesh.slots; h++) {
    if (tags[h] === 0 || !mesh.isSolid(h >> 2) || !insides[labels[h >> 2]][0]) continue;
    const beyond = labels[opposite[h] >> 2];
    if (insides[beyond][0]) continue;
    const space = spaces.get(beyond) ?? { votes: 0, triangle: tags[h] - 1 };
    space.votes += facesAlike(mesh, h, triangles, tags[h] - 1) ? 1 : -1;
    spaces.set(beyond, space);
  }
  const [outer, ...cavities] = [...spaces].sort(([a], [b]) => a - b).map(([, space]) => space);
  const nested = cavities.filter(({ votes }) => votes * outer.votes < 0);
  if (nested.length === 0) return undefined;
  const first = 3 * nested[0].triangle;
  const place = describePlace(points, triangles.subarray(first, first + 3));
  const amount = nested.length === 1 ? 'a cavity' : `${nested.length} cavities`;
  return {
    code: 'nested-shell',
    message: `left ${amount} within shells that face outward, as at ${place}; --regions fills every enclosed space`,
  };
}

/** Whether a half-face has its corners in the same turn as the triangle that it is. */
export function facesAlike(
  mesh: EditableMesh,
  h: number,
  triangles: Int32Array,
  t: number,
): boolean {
  return [0, 1, 2].some(
    (k) =>
      mesh.faceVertex(h, k) === triangles[3 * t] &&
      mesh.faceVertex(h, (k + 1) % 3) === triangles[3 * t + 1],
  );
}

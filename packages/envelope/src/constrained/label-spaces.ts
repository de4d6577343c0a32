import type { EditableMesh } from '@tetkit/core';
import { IntList } from '@tetkit/core/internal';
import { GHOST_LABEL } from '@tetkit/editing';
import { NO_MATERIAL, type MaterialRule } from '../soup/materials.js';
import { forPartsAt, type Joined } from './join-inputs.js';

/** The label of a tet that has not been reached. */
const UNREACHED = -2;

/**
 * Labels each tet with its space: the tets that can be reached from it without passing a triangle. Space 0 is round
 * everything. Returns, for each space, whether it is inside each part; passing a triangle of a part changes that.
 */
export function labelSpaces(mesh: EditableMesh, joined: Joined): boolean[][] {
  const { labels, opposite, tags } = mesh;
  for (let t = 0; t < mesh.slots; t++) labels[t] = mesh.isSolid(t) ? UNREACHED : GHOST_LABEL;
  const insides: boolean[][] = [];
  const walls = new IntList();
  const pending = new IntList();
  const flood = (first: number, inside: boolean[]): void => {
    const space = insides.push(inside) - 1;
    labels[first] = space;
    pending.push(first);
    while (pending.length > 0) {
      const t = pending.data[--pending.length];
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        const next = opposite[h] >> 2;
        if (labels[next] !== UNREACHED) continue;
        if (tags[h] !== 0) {
          walls.push(h);
          continue;
        }
        labels[next] = space;
        pending.push(next);
      }
    }
  };

  // The vertex after the surface's is a corner of the box that the mesh fills.
  const atCorner = mesh.star(joined.points.length / 3, new IntList());
  const outer = atCorner.data.subarray(0, atCorner.length).find((h) => mesh.isSolid(h >> 2)) ?? 0;
  flood(
    outer >> 2,
    joined.parts.map(() => false),
  );
  for (let n = 0; n < walls.length; n++) {
    const h = walls.data[n];
    if (labels[opposite[h] >> 2] !== UNREACHED) continue;
    const inside = [...insides[labels[h >> 2]]];
    forPartsAt(joined, tags[h] - 1, (part) => {
      inside[part] = !inside[part];
    });
    flood(opposite[h] >> 2, inside);
  }
  return insides;
}

/** Turns the labels from spaces into materials. */
export function labelMaterials(mesh: EditableMesh, insides: boolean[][], rule: MaterialRule): void {
  const materials = insides.map((inside, space) => (space === 0 ? NO_MATERIAL : rule(inside)));
  for (let t = 0; t < mesh.slots; t++) {
    if (mesh.isSolid(t)) mesh.labels[t] = materials[mesh.labels[t]];
  }
}

import { orient, type EditableMesh, type Surface, type Warning } from '@tetkit/core';
import { describePlace, Growable } from '@tetkit/core/internal';
import { FILLER } from '../insertion/background.js';
import type { Joined } from './join-inputs.js';

/** What the triangles bound, in a mesh that has them all and whose tags are their numbers plus one. */
export interface Solids {
  /** The closed surface of each material, facing out, with the material as its patch. */
  surface: Surface & { patches: Int32Array };
  /** The volume of each material, in the mesh's units. */
  volumes: Map<number, number>;
  /** The triangles that have no material on either side. */
  unused: number[];
  /** Whether any triangle has one material on both sides. */
  hasInnerWalls: boolean;
}

export function surveySolids(mesh: EditableMesh, joined: Joined): Solids {
  const { labels, tets, tags, opposite } = mesh;
  const triangles = new Growable(Int32Array);
  const patches = new Growable(Int32Array);
  const volumes = new Map<number, number>();
  const unused = new Set<number>();
  let hasInnerWalls = false;
  for (let t = 0; t < mesh.slots; t++) {
    if (!mesh.isSolid(t)) continue;
    const label = labels[t];
    if (label !== FILLER) {
      const sixfold = orient(
        mesh.points,
        tets[4 * t],
        tets[4 * t + 1],
        tets[4 * t + 2],
        tets[4 * t + 3],
      );
      volumes.set(label, (volumes.get(label) ?? 0) + sixfold / 6);
    }
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (tags[h] === 0) continue;
      if (labels[opposite[h] >> 2] === label) {
        if (label === FILLER) unused.add(tags[h] - 1);
        else hasInnerWalls = true;
      } else if (label !== FILLER) {
        for (let k = 0; k < 3; k++) triangles.push(mesh.faceVertex(h, k));
        patches.push(label);
      }
    }
  }
  const surface = {
    points: joined.points,
    triangles: triangles.finish(),
    patches: patches.finish(),
  };
  return { surface, volumes, unused: [...unused], hasInnerWalls };
}

function triangleCount(count: number): string {
  return count === 1 ? '1 triangle' : `${count.toLocaleString('en-US')} triangles`;
}

/** The warnings for triangles that were to be kept, and cannot be faces of the mesh. */
export function lostTriangleWarnings(joined: Joined, unused: number[]): Warning[] {
  const { collapsed, givenPoints, points, triangles } = joined;
  const messages: string[] = [];
  if (collapsed.length > 0) {
    const place = describePlace(givenPoints, collapsed.subarray(0, 3));
    messages.push(
      `left out ${triangleCount(collapsed.length / 3)} with two corners at one point, as at ${place}; no tet can have such a face, and the surface is closed without`,
    );
  }
  if (unused.length > 0) {
    const place = describePlace(points, triangles.subarray(3 * unused[0], 3 * unused[0] + 3));
    messages.push(
      `left out ${triangleCount(unused.length)} with no material on either side, as at ${place}; --regions fills every enclosed space`,
    );
  }
  return messages.map((message) => ({ code: 'triangles-dropped', message }));
}

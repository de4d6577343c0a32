import { findEdges, nextSide, sequence } from '@tetkit/core/internal';
import { isWellInside } from './enveloped.js';

/** The part of a surface that a trim leaves. */
export interface Kept {
  /** The numbers of its triangles. */
  chosen: Int32Array;
  /** For each node, how many edges of the new rim start there. The surface's own rims do not count. */
  rim: Uint8Array;
}

/** 1 for each node that is clear of the trim, and well clear along all its edges. */
function findEnveloped(triangles: Int32Array, clearances: Float64Array): Uint8Array {
  const enveloped = Uint8Array.from(clearances, (clearance) => Number(clearance > 0));
  for (let side = 0; side < triangles.length; side++) {
    const v = triangles[side];
    if (!isWellInside(clearances[v], clearances[triangles[nextSide(side)]])) enveloped[v] = 0;
  }
  return enveloped;
}

/** The triangles at the nodes that are well clear of the trim, with more until the rim is a manifold that no inner edge spans. */
export function selectTriangles(triangles: Int32Array, clearances: Float64Array): Kept {
  const enveloped = findEnveloped(triangles, clearances);
  const { edgeOf, starts } = findEdges(triangles);
  const hasEnvelopedNode = (t: number): boolean =>
    enveloped[triangles[3 * t]] +
      enveloped[triangles[3 * t + 1]] +
      enveloped[triangles[3 * t + 2]] >
    0;

  for (;;) {
    const chosen = sequence(triangles.length / 3).filter(hasEnvelopedNode);
    const sides = [...chosen].flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]);

    // An edge is on the rim if some of its triangles are chosen, but not all.
    const chosenAtEdge = new Uint8Array(starts.length);
    for (const side of sides) chosenAtEdge[edgeOf[side]]++;
    const rim = new Uint8Array(clearances.length);
    for (const side of sides) {
      const edge = edgeOf[side];
      if (chosenAtEdge[edge] < starts[edge + 1] - starts[edge]) rim[triangles[side]]++;
    }

    // Envelop each node where the rim meets itself, and the clearer end of each inner edge between two rim nodes.
    let isSound = true;
    for (const side of sides) {
      const a = triangles[side];
      const b = triangles[nextSide(side)];
      const isPinched = rim[a] > 1;
      const isSpanning = chosenAtEdge[edgeOf[side]] > 1 && rim[a] > 0 && rim[b] > 0;
      if (isPinched || (isSpanning && clearances[a] >= clearances[b])) {
        enveloped[a] = 1;
        isSound = false;
      }
    }
    if (isSound) return { chosen, rim };
  }
}

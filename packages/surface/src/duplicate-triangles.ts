import { findEdges, sequence, TripleTable } from '@tetkit/core/internal';

/**
 * The triangles that stay when each is kept once. One that is given equally often in both
 * directions is either a double-sided face, which stays, or the wall between two solids that touch,
 * which goes. They differ at their rims: a face closes a gap in the rest, and a wall does not.
 */
export function distinctTriangles(triangles: Int32Array): Int32Array {
  const count = triangles.length / 3;
  // A face is a set of three points. Its net count is its copies in one direction less those in the other.
  const table = new TripleTable(count);
  const net = new Int32Array(count);
  const firstWithSense = new Int32Array(2 * count).fill(-1);
  for (let t = 0; t < count; t++) {
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    const face = table.add(low, a + b + c - low - high, high);
    const sense = Math.sign(a - b) * Math.sign(b - c) * Math.sign(c - a);
    net[face] += sense;
    const slot = 2 * face + (sense > 0 ? 1 : 0);
    if (firstWithSense[slot] < 0) firstWithSense[slot] = t;
  }
  if (table.size === count) return sequence(count);

  const walls = findWalls(table.keys.subarray(0, 3 * table.size), net);
  const chosen = sequence(table.size).map((face) => {
    if (walls[face]) return -1;
    if (net[face] === 0) return Math.min(firstWithSense[2 * face], firstWithSense[2 * face + 1]);
    return firstWithSense[2 * face + (net[face] > 0 ? 1 : 0)];
  });
  return chosen.filter((t) => t >= 0).sort();
}

/**
 * For each face, 1 if it is part of a wall. Faces with a net count of 0 are gathered into sheets, and each edge of a
 * sheet's rim votes: for a wall if an even number of one-sided faces meet there, since those are closed without it.
 */
function findWalls(faces: Int32Array, net: Int32Array): Uint8Array {
  const { edgeOf, starts, members } = findEdges(faces);
  const seen = new Uint8Array(faces.length / 3);
  const walls = new Uint8Array(seen.length);
  for (let seed = 0; seed < seen.length; seed++) {
    if (net[seed] !== 0 || seen[seed]) continue;
    seen[seed] = 1;
    const sheet = [seed];
    let votesForWall = 0;
    for (const face of sheet) {
      for (let side = 3 * face; side < 3 * face + 3; side++) {
        const around = members.subarray(starts[edgeOf[side]], starts[edgeOf[side] + 1]);
        const oneSided = around.reduce((sum, other) => sum + (net[(other / 3) | 0] ? 1 : 0), 0);
        if (oneSided > 0) {
          votesForWall += oneSided % 2 === 0 ? 1 : -1;
          continue;
        }
        for (const other of around) {
          const neighbour = (other / 3) | 0;
          if (!seen[neighbour]) sheet.push(neighbour);
          seen[neighbour] = 1;
        }
      }
    }
    if (votesForWall <= 0) continue;
    for (const face of sheet) walls[face] = 1;
  }
  return walls;
}

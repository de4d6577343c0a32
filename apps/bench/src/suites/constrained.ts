import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { boundaryFaces, TetkitError, type Surface, type TetMesh } from '@tetkit/core';
import { crossOf, dot3, FACE_CORNERS, messageOf } from '@tetkit/core/internal';
import { readSurface } from '@tetkit/io';
import { tetrahedralize } from '@tetkit/mesher';
import { weld } from '@tetkit/surface';
import { surfacesIn } from '../inputs.js';
import { measure, ratio, type Measurement } from '../measure.js';
import { figureIn, toOff } from '../peers.js';
import type { Row, SuiteContext } from '../report.js';

const COLD = "TetGen's time";
const WARM = "TetGen's time, once compiled";
const ANGLE = "TetGen's worst angle";

/** A text for each triangle that depends only on the places of its corners. */
function facesOf(points: Float64Array, triangles: Int32Array): string {
  const placeOf = (v: number): string => points.subarray(3 * v, 3 * v + 3).join();
  const faces = Array.from({ length: triangles.length / 3 }, (_, t) =>
    Array.from(triangles.subarray(3 * t, 3 * t + 3), placeOf)
      .sort()
      .join(' '),
  );
  return faces.sort().join('\n');
}

function hasBoundary(mesh: TetMesh, { points, triangles }: Surface): boolean {
  return facesOf(mesh.points, boundaryFaces(mesh).faces.cells) === facesOf(points, triangles);
}

/** The least dihedral angle of a mesh, in degrees. */
function leastDihedral({ points, tets }: TetMesh): number {
  const normals = new Float64Array(12);
  let least = Math.PI;
  for (let at = 0; at < tets.length; at += 4) {
    for (let face = 0; face < 4; face++) {
      const [a, b, c] = [0, 1, 2].map((k) => tets[at + FACE_CORNERS[3 * face + k]]);
      const length = crossOf(points, a, b, c, normals, 3 * face);
      for (let k = 0; k < 3; k++) normals[3 * face + k] /= length;
      for (let other = 0; other < face; other++) {
        // The sum of two unit normals gives small angles more exactly than their product does.
        const sum = new Float64Array(3).map(
          (_, k) => normals[3 * face + k] + normals[3 * other + k],
        );
        least = Math.min(least, 2 * Math.asin(Math.min(1, Math.sqrt(dot3(sum, 0, sum, 0)) / 2)));
      }
    }
  }
  return (180 / Math.PI) * least;
}

/** The time without the audit, for which TetGen has no counterpart. */
function meshingTime({ seconds, stages }: Measurement): number {
  return seconds - stages.auditing;
}

function compare(path: string, { repeats, peers }: SuiteContext): Row {
  const given = readSurface(readFileSync(path), path);
  const mesh = tetrahedralize(given, { keepSurface: true });
  const { surface } = weld(given);
  const theirs = peers.run('tetgen', ['-pYq1.414VNEF', 'surface.off'], {
    'surface.off': () => toOff(surface),
  });
  const seconds = figureIn(theirs, /Total running seconds:\s*(\S+)/);
  const angle = leastDihedral(mesh);
  const job = { path, keepSurface: true };
  const [cold, warm] = measure('surface', [job, { ...job, warm: true }], repeats);
  return {
    name: basename(path),
    ...cold,
    failure: hasBoundary(mesh, surface) ? undefined : "the boundary is not the input's triangles",
    ratios: {
      [COLD]: ratio(meshingTime(cold), seconds),
      [WARM]: ratio(meshingTime(warm), seconds),
      [ANGLE]: ratio(angle, figureIn(theirs, /Smallest dihedral:\s*(\S+)/)),
    },
  };
}

/** Each closed surface of a folder with its triangles kept, against `tetgen -pYq1.414`. Those that are open or cross themselves are passed over. */
export function constrained(context: SuiteContext): Row[] {
  const rows = surfacesIn(context.inputs).flatMap((path): Row[] => {
    try {
      return [compare(path, context)];
    } catch (thrown) {
      if (thrown instanceof TetkitError && thrown.code === 'bad-mesh') return [];
      return [{ name: basename(path), ratios: {}, failure: messageOf(thrown) }];
    }
  });
  const means = [COLD, WARM, ANGLE].map((key): [string, number] => {
    const logs = rows.flatMap(({ ratios }) => ratios[key] ?? []).map(Math.log);
    return [key, Math.exp(logs.reduce((a, b) => a + b, 0) / logs.length)];
  });
  return [...rows, { name: 'geometric means', ratios: Object.fromEntries(means) }];
}

import type { EditableMesh } from '@tetkit/core';
import { crossOf, distanceBetween, dot3, nextSide } from '@tetkit/core/internal';
import { standsForWall, type Editor } from '@tetkit/editing';
import { thicknessOf } from '../insertion/tet-geometry.js';
import type { Job } from '../soup/job.js';
import { onlyLoose, type Sheets } from '../soup/parts.js';
import { facesOnSoup, OFF_SOUP } from './faces-on-soup.js';
import { findPanels } from './panels.js';
import { INNER } from './schedule.js';

/** A flat tet that lies in a sheet covers it twice. Returns the half-faces of such tets that are the second cover. */
function findDoubles(
  editor: Editor,
  loose: Sheets,
  triangleOf: Int32Array,
  snap: number,
): number[] {
  const { mesh } = editor;
  const normals = new Float64Array(6);
  const doubles: number[] = [];
  const isOn = (h: number): boolean => triangleOf[h] !== OFF_SOUP;
  for (let t = 0; t < mesh.slots; t++) {
    const faces = [4 * t, 4 * t + 1, 4 * t + 2, 4 * t + 3];
    const first = faces.find(isOn);
    if (first === undefined || thicknessOf(editor, t) > 2 * INNER.onSoupSnaps * snap) continue;
    const [a, b, c] = loose.triangles.subarray(3 * triangleOf[first]);
    crossOf(loose.points, a, b, c, normals);
    const isInFront = (h: number): boolean => {
      const [p, q, r] = [0, 1, 2].map((k) => mesh.faceVertex(h, k));
      crossOf(mesh.points, p, q, r, normals, 3);
      return dot3(normals, 0, normals, 3) > 0;
    };
    const front = faces.filter(isInFront);
    const back = faces.filter((h) => !front.includes(h));
    // At the rim, one side of the tet may reach past the sheet, and the other is then the cover.
    if (back.every(isOn)) doubles.push(...front);
    else if (front.every(isOn)) doubles.push(...back);
  }
  return doubles;
}

/** The half-faces of the narrow pieces of sheets that only stick out of another wall. */
function findFins(mesh: EditableMesh, triangleOf: Int32Array, width: number): number[] {
  const { points, labels, opposite } = mesh;
  const isBetweenLabels = (h: number): boolean => labels[h >> 2] !== labels[opposite[h] >> 2];
  const faces: number[] = [];
  for (let h = 0; h < 4 * mesh.slots; h++) {
    const isInside = mesh.isSolid(h >> 2) && mesh.isSolid(opposite[h] >> 2);
    const isWall = isInside && (isBetweenLabels(h) || triangleOf[h] !== OFF_SOUP);
    if (isWall && standsForWall(mesh, h)) faces.push(h);
  }
  const triangles = Int32Array.from(
    faces.flatMap((h) => [0, 1, 2].map((k) => mesh.faceVertex(h, k))),
  );
  const { panelOf, valenceOf } = findPanels({ points, triangles });

  const areas = new Float64Array(faces.length);
  const joinedLengths = new Float64Array(faces.length);
  const hasRim = new Uint8Array(faces.length);
  const normal = new Float64Array(3);
  for (const [n, panel] of panelOf.entries()) {
    const [a, b, c] = triangles.subarray(3 * n);
    areas[panel] += crossOf(points, a, b, c, normal) / 2;
    for (let side = 3 * n; side < 3 * n + 3; side++) {
      if (valenceOf[side] === 1) hasRim[panel] = 1;
      if (valenceOf[side] <= 2) continue;
      joinedLengths[panel] += distanceBetween(points, triangles[side], triangles[nextSide(side)]);
    }
  }
  const isFin = (panel: number): boolean =>
    hasRim[panel] === 1 && areas[panel] < width * joinedLengths[panel];
  return faces.filter((h, n) => !isBetweenLabels(h) && isFin(panelOf[n]));
}

/**
 * For each half-face that is to be kept as part of a loose sheet, that sheet; or {@link OFF_SOUP}. The faces cover each
 * sheet once, as far as it is in a material or on its boundary. Without `keepSheets`, they are only those between regions.
 */
export function findSheetFaces(job: Job, editor: Editor, soup: Sheets): Int32Array | undefined {
  const { mesh } = editor;
  const { labels, opposite } = mesh;
  const loose = onlyLoose(soup, job.sheets);
  if (loose.patches.length === 0) return undefined;
  const triangleOf = facesOnSoup(mesh, loose, job.snap);
  const dropWithinLabel = (h: number): void => {
    if (labels[h >> 2] !== labels[opposite[h] >> 2]) return;
    triangleOf[h] = OFF_SOUP;
    triangleOf[opposite[h]] = OFF_SOUP;
  };

  findDoubles(editor, loose, triangleOf, job.snap).forEach(dropWithinLabel);
  for (let h = 0; h < triangleOf.length; h++) {
    const isWanted = job.options.keepSheets && editor.isSolid(h >> 2);
    if (triangleOf[h] !== OFF_SOUP && !isWanted) dropWithinLabel(h);
  }
  findFins(mesh, triangleOf, INNER.widestFin * job.epsilon).forEach(dropWithinLabel);
  return triangleOf.map((t) => (t === OFF_SOUP ? OFF_SOUP : loose.patches[t]));
}

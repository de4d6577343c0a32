import type { Vec3 } from '@tetkit/core';
import { sequence, TripleTable } from '@tetkit/core/internal';
import { buildBvh, closestPoint } from '@tetkit/surface';
import type { EnvelopeOptions } from '../options.js';
import { onlyLoose, type JoinedParts } from '../soup/parts.js';
import type { Settings } from '../soup/settings.js';
import { layOut } from './layout.js';
import { trustedNormals } from './normals.js';
import { PatchTable } from './patch-table.js';
import type { PatchRule } from './rules.js';
import { creaseCosineOf } from './schedule.js';
import { faceNearest } from './smooth-faces.js';
import { SplitSurface } from './split-surface.js';

const scaledPoint = ([x, y, z]: Vec3, scale: number): Vec3 => [x * scale, y * scale, z * scale];

/** The rules whose points are nearer to a sheet that is to be kept than to any closed surface. */
export function rulesForSheets(
  { parts, soup }: JoinedParts,
  { scale }: Settings,
  options: EnvelopeOptions,
): PatchRule[] {
  const { patches: rules = [], keepSheets, regions } = options;
  const loose = keepSheets || regions ? parts.flatMap((part) => part.loose) : [];
  if (loose.length === 0 || rules.every(({ where }) => typeof where === 'string')) return [];
  const [closed, ...sheets] = [soup, ...loose].map((surface) => buildBvh(surface));
  return rules.filter(({ where }) => {
    if (typeof where === 'string') return false;
    const point = scaledPoint(where, scale);
    const { distance } = closestPoint(closed, ...point);
    return sheets.some((sheet) => closestPoint(sheet, ...point).distance < distance);
  });
}

/** Gives the smooth faces of loose sheets the names of the rules that point at them. Conditions pass sheets over, as they do all inner faces. */
export function nameSheets(
  joined: JoinedParts,
  { scale, snap, creaseAngle }: Settings,
): JoinedParts {
  const { soup, sheets, sheetRules = [] } = joined;
  if (sheetRules.length === 0) return joined;
  const loose = onlyLoose(soup, sheets);
  const inSoup = sequence(soup.patches.length).filter((t) => sheets[soup.patches[t]].isLoose);
  const surface = new SplitSurface(loose, trustedNormals(loose, snap));
  const layout = layOut(surface, creaseCosineOf(creaseAngle));
  const table = new PatchTable(
    sheets.map(({ number = 0 }) => number),
    joined.patchNames,
  );
  const patches = soup.patches.slice();
  const added = new TripleTable();
  const named = [...sheets];
  for (const { name, where } of sheetRules) {
    const number = table.numberOf(name);
    for (const face of faceNearest(surface, layout, scaledPoint(where as Vec3, scale), snap)
      .members) {
      const sheet = soup.patches[inSoup[face]];
      patches[inSoup[face]] = sheets.length + added.add(sheet, number, 0);
      named[patches[inSoup[face]]] = { ...sheets[sheet], number };
    }
  }
  return { ...joined, soup: { ...soup, patches }, sheets: named, patchNames: table.names };
}

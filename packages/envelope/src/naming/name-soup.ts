import type { Surface } from '@tetkit/core';
import { crossOf, dot3, TripleTable } from '@tetkit/core/internal';
import { nearestTriangleWithin } from '@tetkit/surface';
import type { EnvelopeOptions } from '../options.js';
import type { JoinedParts, Sheets } from '../soup/parts.js';
import type { Settings } from '../soup/settings.js';
import { borderTolerances } from './border-tolerances.js';
import { meanOfCorners } from './layout.js';
import { rulesForSheets } from './name-sheets.js';
import { applyRules } from './name-surface.js';
import { findOpenEnds } from './open-ends.js';
import { PatchTable } from './patch-table.js';
import { asksForNames } from './rules.js';
import { givenPatches } from './sheet-patches.js';
import { inStableOrder, type Face } from './smooth-faces.js';

/** The open ends of all parts, the largest first, by their triangles in the soup. That has each part's triangles and then its caps'. */
function openEndsOf({ parts }: JoinedParts, { epsilon, snap }: Settings): Face[] {
  let first = 0;
  const ends = parts.flatMap((part) => {
    const offset = first;
    first += (part.surface.triangles.length + part.caps.triangles.length) / 3;
    return findOpenEnds(part, epsilon, snap).map((end) => ({
      ...end,
      members: end.members.map((t) => t + offset),
    }));
  });
  return inStableOrder(ends);
}

/** The soup with the patches that it has before any rule: those of the input, and the caps. Faces without a name are patch 0. */
function withCaps(joined: JoinedParts, ends: Face[]): Sheets {
  const { soup, sheets, parts } = joined;
  const { numbers, patchNames } = givenPatches(joined);
  // The name on the whole of a lone closed surface, such as the solid of an STL file, is that of its material.
  const namesSolid = sheets.length === 1 && ends.length === 0;
  const isNameless = ({ part, patch }: JoinedParts['sheets'][number], sheet: number): boolean =>
    !(numbers[sheet] in patchNames) && (patch === 0 || parts[part].patches.length === 1);
  const kept = sheets.map((own, sheet) =>
    namesSolid || isNameless(own, sheet) ? 0 : numbers[sheet],
  );
  const table = new PatchTable(kept, namesSolid ? {} : patchNames);
  const patches = soup.patches.map((sheet) => kept[sheet]);
  const nextCap = table.series('cap');
  for (const { members } of ends) {
    const cap = nextCap();
    for (const t of members) patches[t] = cap;
  }
  return { ...soup, patches, patchNames: table.names };
}

/** Whether the mesh is on the outer side of a part's triangles. The box comes after the inputs. */
function isHollow(
  part: number,
  inputCount: number,
  { combine, outside }: EnvelopeOptions,
): boolean {
  const isSubtracted = combine === 'difference' && part > 0;
  return part < inputCount && isSubtracted !== (outside === 'only');
}

/** The triangles of caps that lie on their own surface, facing the other way, as they may round inner walls. They must be named as it is. */
function findCancellingCaps({ parts, soup }: JoinedParts, snap: number): Set<number> {
  const found = new Set<number>();
  const centroid = new Float64Array(3);
  const normals = new Float64Array(6);
  const findNormal = ({ points, triangles }: Surface, t: number, at: number): number =>
    crossOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], normals, at);
  let t = 0;
  for (const { surface, caps, tree } of parts) {
    t += surface.triangles.length / 3;
    for (const end = t + caps.triangles.length / 3; t < end; t++) {
      const place = nearestTriangleWithin(tree, meanOfCorners(soup, 3 * t, 3, centroid), 0, snap);
      if (place < 0) continue;
      findNormal(soup, t, 0);
      findNormal(surface, tree.order[place], 3);
      if (dot3(normals, 0, normals, 3) < 0) found.add(t);
    }
  }
  return found;
}

function turnedOver(triangles: Int32Array, isTurned: (t: number) => boolean): Int32Array {
  const result = triangles.slice();
  for (let t = 0; 3 * t < result.length; t++) {
    if (isTurned(t)) result.subarray(3 * t + 1, 3 * t + 3).reverse();
  }
  return result;
}

/**
 * Names the caps of open ends and the faces that the options ask for, and cuts the soup along their borders. Each new
 * patch makes new sheets, whose borders the mesher keeps as edges. Without anything to name, the soup is left as it is.
 */
export function nameSoup(
  joined: JoinedParts,
  settings: Settings,
  options: EnvelopeOptions,
  inputCount: number,
): JoinedParts {
  const ends = openEndsOf(joined, settings);
  if (ends.length === 0 && !asksForNames(options)) return joined;
  const { soup, sheets } = joined;
  const { scale, epsilon } = settings;
  const isCancelling = findCancellingCaps(joined, settings.snap);
  const facesInward = (t: number): boolean =>
    isHollow(sheets[soup.patches[t]].part, inputCount, options) !== isCancelling.has(t);
  const sheetRules = rulesForSheets(joined, settings, options);
  const rules = options.patches?.filter((rule) => !sheetRules.includes(rule));
  const surface: Surface = {
    ...withCaps(joined, ends),
    points: soup.points.map((x) => x / scale),
    triangles: turnedOver(soup.triangles, facesInward),
  };
  const {
    cut: named,
    table: names,
    unconditioned,
  } = applyRules(surface, { ...options, patches: rules, epsilon: epsilon / scale });

  const table = new TripleTable();
  const newSheets: JoinedParts['sheets'] = [];
  const patches = named.parents.map((parent, t) => {
    const sheet = table.add(soup.patches[parent], named.patches[t], unconditioned[parent]);
    newSheets[sheet] ??= {
      ...sheets[soup.patches[parent]],
      number: named.patches[t],
      innerNumber: unconditioned[parent],
    };
    return sheet;
  });
  return {
    ...joined,
    soup: {
      points: named.points.map((x) => x * scale),
      triangles: turnedOver(named.triangles, (t) => facesInward(named.parents[t])),
      patches,
    },
    sheets: newSheets,
    sheetRules,
    patchNames: names.names,
    borderTolerances: borderTolerances(named, soup.points.length / 3, epsilon / scale).map(
      (tolerance) => Math.max(tolerance * scale, Math.min(epsilon, settings.leastTolerance)),
    ),
  };
}

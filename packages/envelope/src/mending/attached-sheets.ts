import type { Surface } from '@tetkit/core';
import {
  crossOf,
  distanceBetween,
  dot3,
  findEdges,
  groupBy,
  nextSide,
  sequence,
  UnionFind,
  type Edges,
} from '@tetkit/core/internal';
import { windingNumber, type WindingTree } from '@tetkit/surface';
import { MENDING } from './schedule.js';

/** The two sides of a triangle are probed this share of its width away. */
const PROBE_OFFSET = 1e-4;

/** Triangles that are joined through edges which exactly two share. */
interface Panel {
  triangles: Int32Array;
  /** Its sides at which it ends, or meets more than one other triangle. */
  borders: number[];
}

function valenceOf({ starts }: Edges, edge: number): number {
  return starts[edge + 1] - starts[edge];
}

function findPanels({ triangles }: Surface, edges: Edges): Panel[] {
  const { edgeOf, starts, members } = edges;
  const count = triangles.length / 3;
  const joined = new UnionFind(count);
  for (let edge = 0; edge + 1 < starts.length; edge++) {
    if (valenceOf(edges, edge) !== 2) continue;
    joined.join(Math.floor(members[starts[edge]] / 3), Math.floor(members[starts[edge] + 1] / 3));
  }
  const groups = groupBy(
    sequence(count).map((t) => joined.find(t)),
    count,
  );
  const panels = new Map<number, Panel>();
  for (let side = 0; side < triangles.length; side++) {
    if (valenceOf(edges, edgeOf[side]) === 2) continue;
    const root = joined.find(Math.floor(side / 3));
    const own = groups.members.subarray(groups.starts[root], groups.starts[root + 1]);
    const panel = panels.get(root) ?? { triangles: own, borders: [] };
    panel.borders.push(side);
    panels.set(root, panel);
  }
  return [...panels.values()];
}

/** Whether a panel is so flat that it encloses next to nothing: its projection has most of its area. */
export function isShallow({ points, triangles }: Surface, members: Int32Array): boolean {
  const normal = new Float64Array(3);
  const sum = new Float64Array(3);
  let area = 0;
  for (const t of members) {
    area += crossOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], normal);
    for (let k = 0; k < 3; k++) sum[k] += normal[k];
  }
  return Math.sqrt(dot3(sum, 0, sum, 0)) > MENDING.sheetCapShare * area;
}

/** For some triangles spread over a list, the mean of the winding numbers on their two sides. */
export function probeWindings(
  { points, triangles }: Surface,
  tree: WindingTree,
  among: Int32Array,
): number[] {
  const count = Math.min(MENDING.probes, among.length);
  const normal = new Float64Array(3);
  const means: number[] = [];
  for (let n = 0; n < count; n++) {
    const t = among[Math.floor(((n + 0.5) * among.length) / count)];
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    const twiceArea = crossOf(points, a, b, c, normal);
    if (twiceArea === 0) continue;
    const [front, back] = [PROBE_OFFSET, -PROBE_OFFSET].map((offset) => {
      const [x, y, z] = normal.map(
        (part, k) =>
          (points[3 * a + k] + points[3 * b + k] + points[3 * c + k]) / 3 +
          (offset * part) / Math.sqrt(twiceArea),
      );
      return windingNumber(tree, x, y, z);
    });
    means.push((front + back) / 2);
  }
  return means;
}

function meanOf(values: number[]): number {
  return values.reduce((a, b) => a + b, 0) / values.length;
}

function areaOf({ points, triangles }: Surface, panel: Panel): number {
  const normal = new Float64Array(3);
  let sum = 0;
  for (const t of panel.triangles) {
    sum += crossOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], normal);
  }
  return sum / 2;
}

/**
 * The shallow panels that may be floors between stacked bodies, the smallest first. Floors that face opposite ways make
 * winding numbers take every other body for empty. But where three panels meet and none has a rim, there is a closed space on
 * each side of the smallest.
 */
function findFloors(
  surface: Surface,
  panels: Panel[],
  edges: Edges,
  valences: Int32Array,
): Panel[] {
  const isAtOpenPanel = new Uint8Array(valences.length);
  for (const { borders } of panels) {
    const own = borders.map((side) => edges.edgeOf[side]);
    if (own.some((edge) => valences[edge] === 1)) for (const edge of own) isAtOpenPanel[edge] = 1;
  }
  const isJunction = (edge: number): boolean => valences[edge] === 3 && !isAtOpenPanel[edge];
  return panels
    .filter(({ borders }) => borders.every((side) => isJunction(edges.edgeOf[side])))
    .filter(({ triangles }) => isShallow(surface, triangles))
    .map((panel) => ({ panel, area: areaOf(surface, panel) }))
    .sort((a, b) => a.area - b.area)
    .map(({ panel }) => panel);
}

/**
 * Flags the triangles of the sheets that share edges with a solid, such as fins and inner walls. An edge with an odd number of triangles
 * leaves the surface open. A shallow panel that mostly ends at such edges, and has no solid of its own behind it, is what opens it.
 * Returns nothing if there is no such sheet.
 */
export function findAttachedSheets(surface: Surface, tree: WindingTree): Uint8Array | undefined {
  const { points, triangles } = surface;
  const edges = findEdges(triangles);
  const valences = sequence(edges.starts.length - 1).map((edge) => valenceOf(edges, edge));
  if (!valences.some((valence) => valence > 2 && valence % 2 === 1)) return undefined;

  /** The share of a panel's border, by length, at which the number of triangles passes a test. */
  const shareWhere = ({ borders }: Panel, passes: (valence: number) => boolean): number => {
    let length = 0;
    let passing = 0;
    for (const side of borders) {
      const own = distanceBetween(points, triangles[side], triangles[nextSide(side)]);
      length += own;
      if (passes(valences[edges.edgeOf[side]])) passing += own;
    }
    return passing / length;
  };
  const opensSurface = (panel: Panel): boolean => shareWhere(panel, (n) => n % 2 === 1) > 0.5;

  // Taking out a wall of the solid might close the surface as well, so fins go first, and then what is most deeply buried.
  const panels = findPanels(surface, edges);
  const suspects = panels
    .filter((panel) => shareWhere(panel, (n) => n > 2) > 0)
    .filter((panel) => opensSurface(panel) && isShallow(surface, panel.triangles))
    .map((panel) => ({
      panel,
      freeShare: shareWhere(panel, (n) => n === 1),
      windings: probeWindings(surface, tree, panel.triangles),
    }))
    .filter(
      ({ windings }) =>
        meanOf(windings.map((w) => Math.abs(w - Math.round(w)))) < MENDING.sheetWinding,
    )
    .sort((a, b) => b.freeShare - a.freeShare || meanOf(b.windings) - meanOf(a.windings));

  const isDropped = new Uint8Array(triangles.length / 3);
  const drop = (panel: Panel): void => {
    for (const side of panel.borders) valences[edges.edgeOf[side]]--;
    for (const t of panel.triangles) isDropped[t] = 1;
  };
  for (const { panel } of suspects) if (opensSurface(panel)) drop(panel);
  const left = panels.filter((panel) => !isDropped[panel.triangles[0]]);
  for (const panel of findFloors(surface, left, edges, valences)) {
    if (shareWhere(panel, (n) => n === 3) === 1) drop(panel);
  }
  return isDropped.includes(1) ? isDropped : undefined;
}

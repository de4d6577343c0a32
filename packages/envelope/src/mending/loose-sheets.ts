import { boundingBox, boxDiagonal, type Surface } from '@tetkit/core';
import {
  crossOf,
  findEdges,
  groupBy,
  sequence,
  UnionFind,
  type Groups,
} from '@tetkit/core/internal';
import {
  buildWindingTree,
  nearestTriangleWithin,
  windingNumber,
  type WindingTree,
} from '@tetkit/surface';
import { probeWindings } from './attached-sheets.js';
import type { Closure } from './close-surface.js';
import { MENDING } from './schedule.js';

/** For each triangle, the lowest one that it is joined to, through edges or by the closure. */
function findShells({ triangles }: Surface, { joins }: Closure): Int32Array {
  const { starts, members, edgeOf } = findEdges(triangles);
  const joined = new UnionFind(triangles.length / 3);
  for (let side = 0; side < triangles.length; side++) {
    joined.join(Math.floor(side / 3), Math.floor(members[starts[edgeOf[side]]] / 3));
  }
  for (let at = 0; at < joins.length; at += 2) joined.join(joins[at], joins[at + 1]);
  return sequence(triangles.length / 3).map((t) => joined.find(t));
}

/** For each shell, by its number: the area of its closure over its own, and the signed volume of the two together. */
function measureShells(
  surface: Surface,
  closure: Closure,
  shellOf: Int32Array,
): { capShares: Float64Array; volumes: Float64Array } {
  const { points } = surface;
  const areas = new Float64Array(shellOf.length);
  const capAreas = new Float64Array(shellOf.length);
  const volumes = new Float64Array(shellOf.length);
  const normal = new Float64Array(3);
  const add = (corners: ArrayLike<number>, t: number, shell: number, sums: Float64Array): void => {
    const a = corners[3 * t];
    const origin = surface.triangles[3 * shell];
    sums[shell] += crossOf(points, a, corners[3 * t + 1], corners[3 * t + 2], normal);
    for (let k = 0; k < 3; k++) {
      volumes[shell] += (normal[k] * (points[3 * a + k] - points[3 * origin + k])) / 6;
    }
  };
  for (let t = 0; t < shellOf.length; t++) add(surface.triangles, t, shellOf[t], areas);
  for (const [t, beside] of closure.beside.entries()) {
    add(closure.triangles, t, shellOf[beside], capAreas);
  }
  return {
    capShares: capAreas.map((area, shell) => (area > 0 ? area / areas[shell] : 0)),
    volumes,
  };
}

/** The open shells of a surface, and what is needed to judge them. */
class OpenShells {
  readonly shellOf: Int32Array;
  /** By the number of a shell. Other entries are 0. */
  readonly capShares: Float64Array;
  readonly volumes: Float64Array;
  private readonly surface: Surface;
  private readonly closure: Closure;
  private readonly triangles: Groups;
  private readonly caps: Groups;

  constructor(surface: Surface, closure: Closure) {
    const shellOf = findShells(surface, closure);
    const { capShares, volumes } = measureShells(surface, closure, shellOf);
    this.surface = surface;
    this.closure = closure;
    this.shellOf = shellOf;
    this.capShares = capShares;
    this.volumes = volumes;
    this.triangles = groupBy(shellOf, shellOf.length);
    this.caps = groupBy(
      Int32Array.from(closure.beside, (t) => shellOf[t]),
      shellOf.length,
    );
  }

  /** The winding tree of the shells whose caps have at most a share of their area, with those caps. */
  solidsUpTo(capShare: number): WindingTree {
    const { surface, closure, shellOf, capShares } = this;
    const isSolid = (t: number): boolean => capShares[shellOf[t]] <= capShare;
    const own = surface.triangles.filter((_, at) => isSolid(Math.floor(at / 3)));
    const caps = closure.triangles.filter((_, at) => isSolid(closure.beside[Math.floor(at / 3)]));
    return buildWindingTree({
      points: surface.points,
      triangles: Int32Array.from([...own, ...caps]),
    });
  }

  /** The share of a shell that is within some solids. */
  shareWithin(shell: number, solids: WindingTree): number {
    const windings = probeWindings(this.surface, solids, membersOf(this.triangles, shell));
    return windings.filter((winding) => winding > 0.5).length / windings.length;
  }

  /** The share of the vertices on a shell's rims that are in some solids, or within a gap of them. */
  shareOfRimOn(shell: number, solids: WindingTree, gap: number): number {
    const { points } = this.surface;
    const caps = [...membersOf(this.caps, shell)];
    const rim = [...new Set(caps.flatMap((t) => this.closure.triangles.slice(3 * t, 3 * t + 3)))];
    const isOn = (v: number): boolean =>
      nearestTriangleWithin(solids, points, 3 * v, gap) >= 0 ||
      windingNumber(solids, points[3 * v], points[3 * v + 1], points[3 * v + 2]) > 0.5;
    return rim.filter(isOn).length / rim.length;
  }
}

function membersOf({ starts, members }: Groups, group: number): Int32Array {
  return members.subarray(starts[group], starts[group + 1]);
}

/** Those of some shallow shells that bulge out of a solid on which their rims rest, as a cover or an eye that has no back. */
function findBlisters(shells: OpenShells, shallow: Int32Array, diagonal: number): Int32Array {
  const bulging = shallow.filter(
    (shell) => shells.capShares[shell] <= MENDING.decalCapShare && shells.volumes[shell] > 0,
  );
  if (bulging.length === 0) return bulging;
  const solids = shells.solidsUpTo(MENDING.sheetCapShare);
  return bulging.filter(
    (shell) =>
      shells.shareWithin(shell, solids) <= 0.5 &&
      shells.shareOfRimOn(shell, solids, MENDING.blisterGap * diagonal) >= MENDING.blisterRimShare,
  );
}

/** Those of some wide open shells that face inward and reach into a solid, out of which their caps would carve a void. */
function findHollows(shells: OpenShells, wideOpen: Int32Array): Int32Array {
  const inward = wideOpen.filter((shell) => shells.volumes[shell] < 0);
  if (inward.length === 0) return inward;
  // The bore of a short pipe with open ends faces inward too, but its pipe is as wide open as itself.
  const solids = shells.solidsUpTo(MENDING.cavityCapShare);
  return inward.filter((shell) => shells.shareWithin(shell, solids) > 0);
}

/** Flags the triangles of the open shells that bound no solid: those that need a cap nearly as large as themselves, and hollows. */
export function findLooseSheets(surface: Surface, closure: Closure): Uint8Array {
  const shells = new OpenShells(surface, closure);
  const { shellOf, capShares } = shells;
  const wideOpen = sequence(shellOf.length).filter(
    (shell) => capShares[shell] > MENDING.cavityCapShare,
  );
  const shallow = wideOpen.filter((shell) => capShares[shell] > MENDING.sheetCapShare);
  const deep = wideOpen.filter((shell) => capShares[shell] <= MENDING.sheetCapShare);

  const isSheet = new Uint8Array(shellOf.length);
  for (const shell of [...shallow, ...findHollows(shells, deep)]) isSheet[shell] = 1;
  const diagonal = boxDiagonal(boundingBox(surface.points));
  for (const shell of findBlisters(shells, shallow, diagonal)) isSheet[shell] = 0;
  return Uint8Array.from(shellOf, (shell) => isSheet[shell]);
}

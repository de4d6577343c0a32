import { IntList, type EditableMesh, type Vec3 } from '@tetkit/core';
import { deepestPoint } from './deepest-point.js';
import { lidsOfFan } from './lids.js';
import type { Corners, Scaffold } from './scaffold.js';
import { shapeOf, type Shape } from './shape.js';

/** A filling is good enough if its shape is this share of the worst that it replaces. Its cavity then grows no more. */
const GOOD_SHARE = 0.1;

/** The most tets by which a cavity grows once it has a filling at all. */
const MAX_POLISH = 3;

/** The most tets by which a cavity grows. */
const MAX_GROWTH = 40;

/** A filling without a new vertex wins if its shape is at least this share of that with one. */
const PLAIN_SHARE = 0.5;

/** With care, a cavity grows until its filling has this shape, whatever it replaces. */
const CAREFUL_SHAPE = 0.01;

/** How a vertex is taken off the surface. */
export interface Manner {
  /** Whether to look for a roomy filling, and not just a valid one. It is slower, but leaves room for the next vertex. */
  isCareful: boolean;
  rate: Shape;
}

/** A face of a cavity, seen from outside, and the tet that the cavity could take in through it, or -1. */
interface RimFace {
  corners: Corners;
  beyond: number;
}

/** A cone over the rim of a cavity, from one of its vertices or from a new point. */
interface Filling {
  tets: number[];
  faces: Corners[];
  apex: number | Vec3;
  shape: number;
}

/** The tets at a vertex, in the groups into which the walls at it part them. */
function sectorsAt(mesh: EditableMesh, v: number): number[][] {
  const { data, length } = mesh.star(v, new IntList());
  const left = new Set(data.subarray(0, length).map((h) => h >> 2));
  const sectors: number[][] = [];
  for (const first of left) {
    const sector = [first];
    left.delete(first);
    for (const t of sector) {
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        if (mesh.tets[h] === v || mesh.tags[h] !== 0) continue;
        if (left.delete(mesh.opposite[h] >> 2)) sector.push(mesh.opposite[h] >> 2);
      }
    }
    sectors.push(sector);
  }
  return sectors;
}

/** The lids of a sector: for each triangle, the pieces that cover what those at the vertex do. Both of its sides get the same. */
function lidsOf(
  scaffold: Scaffold,
  sector: number[],
  v: number,
  known: Map<number, Corners[]>,
): Corners[] | undefined {
  const { mesh } = scaffold;
  const fans = new Map<number, [number, number][]>();
  for (const t of sector) {
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (mesh.tags[h] === 0 || mesh.tets[h] === v) continue;
      const corners = scaffold.cornersAt(h);
      const hub = corners.indexOf(v);
      const fan = fans.get(mesh.tags[h] - 1) ?? [];
      fan.push([corners[(hub + 1) % 3], corners[(hub + 2) % 3]]);
      fans.set(mesh.tags[h] - 1, fan);
    }
  }
  const lids: Corners[] = [];
  for (const [triangle, fan] of fans) {
    const reversed = known.get(triangle)?.map(([a, b, c]): Corners => [a, c, b]);
    const pieces = reversed ?? lidsOfFan(mesh.points, v, fan);
    if (!pieces) return undefined;
    known.set(triangle, pieces);
    lids.push(...pieces);
  }
  return lids;
}

/** The rim of some tets, with the lids in place of the faces at the vertex. */
function rimOf(scaffold: Scaffold, tets: number[], v: number, lids: Corners[]): RimFace[] {
  const { mesh } = scaffold;
  const rim = lids.map((corners) => ({ corners, beyond: -1 }));
  for (const t of tets) {
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      const beyond = mesh.tags[h] === 0 ? mesh.opposite[h] >> 2 : -1;
      const corners = scaffold.cornersAt(h);
      if (!tets.includes(beyond) && !corners.includes(v)) rim.push({ corners, beyond });
    }
  }
  return rim;
}

function shapeOfTet({ points, tets }: EditableMesh, t: number): number {
  return shapeOf(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]);
}

/** The best cone from a vertex of the rim. */
function plainFilling(mesh: EditableMesh, tets: number[], faces: Corners[], rate: Shape): Filling {
  let best: Filling = { tets, faces, apex: -1, shape: 0 };
  for (const apex of new Set(faces.flat())) {
    let shape = Infinity;
    for (const [a, b, c] of faces) {
      if (a === apex || b === apex || c === apex) continue;
      shape = Math.min(shape, rate(mesh.points, apex, a, b, c));
      if (shape <= best.shape) break;
    }
    if (shape > best.shape && shape < Infinity) best = { tets, faces, apex, shape };
  }
  return best;
}

/** Fills a sector from the point that sees its rim best. The cavity grows through the faces that this point sees worst. */
function fillSector(
  scaffold: Scaffold,
  sector: number[],
  v: number,
  lids: Corners[],
  taken: Set<number>,
  { isCareful, rate }: Manner,
): Filling {
  const { mesh } = scaffold;
  const worst = Math.min(...sector.map((t) => shapeOfTet(mesh, t)));
  const good = isCareful ? CAREFUL_SHAPE : GOOD_SHARE * worst;
  let tets = sector;
  let best: Filling = { tets, faces: [], apex: -1, shape: -Infinity };
  for (let growth = 0; growth <= MAX_GROWTH; growth++) {
    const rim = rimOf(scaffold, tets, v, lids);
    const faces = rim.map(({ corners }) => corners);
    const plain = plainFilling(mesh, tets, faces, rate);
    if (plain.shape > good) return plain;
    const apex = deepestPoint(mesh.points, faces, v);
    const staged = mesh.stageVertex(...apex);
    const shapes = faces.map(([a, b, c]) => rate(mesh.points, staged, a, b, c));
    const shape = Math.min(...shapes);
    const isPlain = plain.shape > 0 && plain.shape >= PLAIN_SHARE * shape;
    const filling = isPlain ? plain : { tets, faces, apex, shape };
    if (filling.shape > best.shape) best = filling;
    if (best.shape > good || (!isCareful && best.shape > 0 && growth >= MAX_POLISH)) break;

    let next = -1;
    let least = Infinity;
    for (const [n, { beyond }] of rim.entries()) {
      if (beyond < 0 || taken.has(beyond) || !mesh.isSolid(beyond) || shapes[n] >= least) continue;
      next = beyond;
      least = shapes[n];
    }
    if (next < 0) break;
    tets = [...tets, next];
  }
  return best;
}

/**
 * Takes a vertex off the surface. Each sector of its star is closed by lids and filled anew, if need be from a new vertex
 * inside (George, Borouchaki and Saltel 2003). All new tets are positive and fill the same space, which proves the edit
 * sound. Returns false, and changes nothing, if some sector has no room for its vertex.
 */
export function unsplit(scaffold: Scaffold, v: number, manner: Manner): boolean {
  const { mesh } = scaffold;
  const sectors = sectorsAt(mesh, v);
  const taken = new Set(sectors.flat());
  const piecesOfTriangle = new Map<number, Corners[]>();
  const fillings: Filling[] = [];
  for (const sector of sectors) {
    const lids = lidsOf(scaffold, sector, v, piecesOfTriangle);
    const filling = lids && fillSector(scaffold, sector, v, lids, taken, manner);
    if (!filling || !(filling.shape > 0)) return false;
    for (const t of filling.tets) taken.add(t);
    fillings.push(filling);
  }

  const cavity = new IntList();
  const fresh = new IntList();
  for (const { tets, faces, apex } of fillings) {
    for (const t of tets) cavity.push(t);
    const top = typeof apex === 'number' ? apex : mesh.addVertex(...apex);
    for (const face of faces) if (!face.includes(top)) fresh.push4(top, ...face);
  }
  for (const [triangle, pieces] of piecesOfTriangle) {
    for (const corners of pieces) scaffold.want(triangle, ...corners);
  }
  scaffold.replace(cavity, fresh);
  return true;
}

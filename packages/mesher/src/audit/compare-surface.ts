import type { Surface, TaggedTriangles } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { buildBvh, type Bvh } from '@tetkit/surface';
import { findDropped } from './dropped-surface.js';
import { exposedShells } from './exposed-shells.js';
import { Line } from './line.js';
import { quickBvh } from './quick-bvh.js';
import type { Body, Comparison, SurfaceReference } from './reference.js';
import { pointOn, Ruler } from './samples.js';
import { sharedFaces } from './shared-faces.js';
import type { ShelledSkin } from './shells.js';
import type { Skin } from './skin.js';
import { measureSolids } from './solid-volumes.js';

/** The input is in the mesh where it is within this many times a method's tolerance. The rest allows for closed gaps. */
const NEAR_EPSILONS = 2;
/** For a method without a tolerance, within this share of the size. Rounding a right-angled edge stays inside that. */
const NEAR_SIZE = 0.5;

/** How to compare a mesh with surfaces. */
export interface SurfaceSettings {
  /** About how many samples each measure may take. */
  samples: number;
  size: number;
  /** The mesh's patches. */
  tags?: TaggedTriangles;
  /** Whether only the solids that hold a seed were asked for. */
  isSeeded: boolean;
  /** Whether the user asked for the parts of each input to be one solid. */
  unitesParts: boolean;
}

/** The largest distance from the centres of about `count` faces to the solid. */
function farthestFace(skin: Skin, toSolid: Ruler, count: number): number {
  const faces = skin.inner.length;
  const step = Math.max(1, faces / count);
  const point = new Float64Array(3);
  let farthest = 0;
  for (let at = 0; at < faces; at += step) {
    pointOn(skin, Math.floor(at), 1 / 3, 1 / 3, point);
    farthest = Math.max(farthest, toSolid.distanceTo(point));
  }
  return farthest;
}

/** The sums over the solids of each material, and the solids of those materials that have several. */
function byMaterial(solids: Body[]): Pick<Comparison, 'materials' | 'solids'> {
  const groups = new Map<number, Body[]>();
  for (const solid of solids) {
    const group = groups.get(solid.material) ?? [];
    group.push(solid);
    groups.set(solid.material, group);
  }
  const gap = ({ volume, inputVolume }: Body): number => Math.abs(volume - inputVolume);
  const materials = [...groups].map(([material, group]) => ({
    material,
    volume: group.reduce((sum, { volume }) => sum + volume, 0),
    inputVolume: group.reduce((sum, { inputVolume }) => sum + inputVolume, 0),
    place: group.reduce((a, b) => (gap(b) > gap(a) ? b : a)).place,
  }));
  return {
    materials: materials.sort((a, b) => a.material - b.material),
    solids: [...groups.values()].filter((group) => group.length > 1).flat(),
  };
}

/** Some surfaces as one. */
function joined(surfaces: Surface[]): Surface {
  const points = new Growable(Float64Array);
  const triangles = new Growable(Int32Array);
  for (const surface of surfaces) {
    const firstVertex = points.length / 3;
    points.append(surface.points);
    triangles.append(surface.triangles.map((v) => firstVertex + v));
  }
  return { points: points.finish(), triangles: triangles.finish() };
}

export function compareWithSurfaces(
  skin: ShelledSkin,
  reference: SurfaceReference & { bvh: Bvh },
  { samples, size, tags, isSeeded, unitesParts }: SurfaceSettings,
): Comparison {
  const { solid, bvh: solidBvh, epsilon, inputs, regions, hasInnerWalls } = reference;
  const skinBvh = quickBvh(skin);
  const line = new Line(solid, solidBvh, skinBvh);
  const { solids, shellOf } = regions
    ? { solids: [], shellOf: [] }
    : measureSolids({ solid, solidBvh, skin, skinBvh, line }, samples);
  // Sheets are in the mesh's patches, but not in its skin; and in the inputs, but not in their solid.
  const sheets = hasInnerWalls && tags && { points: skin.points, triangles: tags.triangles };
  const toInput = new Ruler(regions ? buildBvh(joined([solid.surface, ...inputs])) : solidBvh);

  const wanted = isSeeded ? solids.filter(({ volume }) => volume > 0) : solids;
  const seeded = new Set(wanted.flatMap(({ shells }) => shells));
  const near = epsilon === undefined ? NEAR_SIZE * size : NEAR_EPSILONS * epsilon;
  const toSkin = new Ruler(sheets ? quickBvh(joined([skin, sheets])) : skinBvh);
  const isInMesh = (point: Float64Array): boolean => toSkin.distanceTo(point) <= near;
  // The shared faces of an input are sought when they are first needed.
  const shared: (((triangle: number) => boolean) | undefined)[] = [];
  const isShared = (input: number, triangle: number): boolean => {
    shared[input] ??= sharedFaces(inputs[input]);
    return shared[input](triangle);
  };
  const probes = {
    reference,
    near,
    line,
    toSkin,
    toSolid: new Ruler(solidBvh),
    isUnseeded: isSeeded ? (triangle: number) => !seeded.has(shellOf[triangle]) : undefined,
    ...(unitesParts && { isUnited: exposedShells(solid.surface, isInMesh), isShared }),
  };
  return {
    ...byMaterial(regions ?? wanted),
    meshToInput: farthestFace(skin, toInput, samples),
    ...findDropped(probes, tags, samples),
  };
}

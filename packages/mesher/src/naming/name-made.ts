import type { Surface } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import { nameSurface, type NameSurfaceOptions } from '@tetkit/envelope';
import type { FieldLike } from '@tetkit/fields';
import { buildBvh, closestPoint } from '@tetkit/surface';
import type { Made } from '../methods/method.js';
import { findSkin } from '../audit/find-skin.js';
import type { MesherOptions } from '../options.js';
import { nameTets, type Namer } from './name-tets.js';
import { nameOnField } from './rounded-rims.js';
import { asksForPatches, inModelUnits } from './tag-mesh.js';
import { areaOfPatch, namesInUse, nameWholeFaces, warnOfAreas } from './whole-faces.js';

/** Names the surface that was meshed, and gives each face the patch nearest to it. The mesh itself has its creases rounded off. */
function likeSource(source: Surface, options: NameSurfaceOptions): Namer {
  // A name on the whole of the surface is that of its material.
  const isWhole = source.patches?.every((patch) => patch === source.patches?.[0]) ?? true;
  const named = nameSurface(
    isWhole ? { points: source.points, triangles: source.triangles } : source,
    options,
  );
  const tree = buildBvh(named);
  return ({ points, triangles }) => {
    const nearest = closestPoint(tree, 0, 0, 0);
    const patches = sequence(triangles.length / 3, 3).map((at) => {
      const mean = (k: number): number =>
        (points[3 * triangles[at] + k] +
          points[3 * triangles[at + 1] + k] +
          points[3 * triangles[at + 2] + k]) /
        3;
      return named.patches[closestPoint(tree, mean(0), mean(1), mean(2), nearest).triangle];
    });
    const patchNames = namesInUse(patches, named, options);
    warnOfAreas(
      named,
      (patch, exact) => areaOfPatch({ points, triangles, patches }, patch) - exact,
      options,
    );
    return { patches, patchNames };
  };
}

/** Names the mesh's own faces. Their areas are compared with those on the shape, where the mesh has rounded off its edges. */
function againstField(field: FieldLike, options: NameSurfaceOptions): Namer {
  return (skin) => {
    const exact = options.onWarning && nameOnField(skin, field, options);
    return nameWholeFaces(skin, options, undefined, exact);
  };
}

/** How to name the faces of a method that has not done so itself. It has filled either the oriented surface `source`, or `field`, or an image. */
function namerOf(
  points: Float64Array,
  source: Surface | undefined,
  field: FieldLike | undefined,
  options: MesherOptions<1 | 2>,
): Namer {
  const naming = inModelUnits(options, points);
  if (field && !source && !options.bothSides) return againstField(field, naming);
  const isWholeSource = source && !options.bounds && !options.bothSides && !options.seeds;
  return isWholeSource ? likeSource(source, naming) : (skin) => nameWholeFaces(skin, naming);
}

/** A method's mesh with the patches that the options ask for, along the edges that it has. */
export function withPatches(made: Made, options: MesherOptions<1 | 2>): Made {
  if (!asksForPatches(options)) return made;
  const { mesh, reference } = made;
  const source = reference?.kind === 'surface' ? reference.inputs[0] : undefined;
  const field = reference?.kind === 'field' ? reference.field : undefined;
  const { points, tets } = mesh;
  const skin = findSkin({ points, tets });
  return { ...made, mesh: nameTets(mesh, skin.triangles, namerOf(points, source, field, options)) };
}

/** The same for the boundary alone. */
export function patchesOfSkin(
  skin: Surface,
  source: Surface | undefined,
  options: MesherOptions<1 | 2>,
  field?: FieldLike,
): Partial<Surface> {
  return asksForPatches(options) ? namerOf(skin.points, source, field, options)(skin) : {};
}

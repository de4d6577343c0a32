import { boundingBox, boxDiagonal, TetkitError } from '@tetkit/core';
import type { Occt, OcctMesh, OcctNode, OcctParameters } from 'occt-import-js';
import { badFile } from '../errors.js';
import type { Body, Request, Tessellation } from './protocol.js';

/** No triangle spans more than this many radians, so a pin or hole that is thinner than epsilon keeps its volume to 0.4%. */
const MAX_ANGLE = 0.3;

/** Triangles that are just fine enough to measure the model. Its box is then right to about 1%. */
const ROUGH = {
  linearDeflectionType: 'bounding_box_ratio',
  linearDeflection: 0.01,
  angularDeflection: 1,
} as const;

/** Below this share of the diagonal, one sphere takes millions of triangles. */
const LEAST_SHARE = 1e-7;
/** Open CASCADE takes points this many millimetres apart for one, and fails at a lower deflection. */
const LEAST_DEFLECTION = 1e-7;

/** The names that Open CASCADE makes up for a shape that has none. */
const MADE_UP_NAME = /^(SOLID|COMPSOLID|SHELL|FACE|COMPOUND|ASSEMBLY)$/;

function nameOf({ name }: { name: string }): string {
  return MADE_UP_NAME.test(name) ? '' : name.trim();
}

function toBody(mesh: OcctMesh, owner: string): Body {
  const triangles = Int32Array.from(mesh.index.array);
  const faces = new Int32Array(triangles.length / 3);
  mesh.brep_faces.forEach(({ first, last }, face) => faces.fill(face, first, last + 1));
  const points = Float64Array.from(mesh.attributes.position.array);
  if (!points.every(Number.isFinite)) throw badFile('a face has points that are not finite');
  return { name: nameOf(mesh), owner, points, triangles, faces, faceCount: mesh.brep_faces.length };
}

function read(occt: Occt, request: Request, fineness: Omit<OcctParameters, 'linearUnit'>): Body[] {
  const { format, bytes } = request;
  const result = occt.ReadFile(format, bytes, { linearUnit: 'millimeter', ...fineness });
  if (!result.success) return [];
  const bodiesOf = (node: OcctNode, outer: string): Body[] => {
    const owner = nameOf(node) || outer;
    return [
      ...node.meshes.map((index) => toBody(result.meshes[index], owner)),
      ...node.children.flatMap((child) => bodiesOf(child, owner)),
    ];
  };
  return bodiesOf(result.root, '');
}

function diagonalOf(bodies: Body[]): number {
  const corners = bodies.flatMap(({ points }) => (points.length > 0 ? boundingBox(points) : []));
  return corners.length > 0 ? boxDiagonal(boundingBox(Float64Array.from(corners))) : 0;
}

/**
 * The triangles of all faces. The model is read twice, first to measure it: Open CASCADE's own relative
 * tolerance goes by a box round the control points of each part, which can be many times too large.
 */
export function tessellate(occt: Occt, request: Request): Tessellation {
  const diagonal = diagonalOf(read(occt, request, ROUGH));
  if (diagonal === 0) return { bodies: [], deflection: 0 };
  const { value, isShare } = request.tolerance;
  const wanted = isShare ? value * diagonal : value;
  if (wanted < LEAST_SHARE * diagonal) {
    throw new TetkitError(
      'limit-exceeded',
      `epsilon is under a millionth of the model's diagonal of ${Number(diagonal.toPrecision(3))} mm; use a larger one`,
    );
  }
  const deflection = Math.max(wanted, LEAST_DEFLECTION);
  const bodies = read(occt, request, {
    linearDeflectionType: 'absolute_value',
    linearDeflection: deflection,
    angularDeflection: MAX_ANGLE,
  });
  return { bodies, deflection };
}

import type { TaskOptions } from '@tetkit/core';
import { checkpoint, EDGE_ENDS, EDGE_STARTS, Growable, lowestBit } from '@tetkit/core/internal';
import { BlockHalo, cutBetween, pointCoordinate } from '@tetkit/lattice';
import { stencilCase } from '@tetkit/stencils';
import type { Census } from './count-tets.js';
import { blockOf, cubeTables, FIRST_CUT_NODE } from './cube-tables.js';
import { GrowingMesh, Material } from './growing-mesh.js';

/** Progress is reported after this many cubes, which is 256 blocks. */
const CUBES_PER_REPORT = 0x20000;

/** The output tets near the surface, and i, j, k of the cubes whose centres their lattice tets use. */
export interface Band {
  mesh: GrowingMesh;
  cubes: Int32Array;
}

/**
 * Applies the stencils to the band: the lattice tets that are cut or have a vertex on the surface.
 * Their cubes are those that the Continuation Condition (section 3.5.3) asks for, and besides them
 * the cubes round each warped point. So only BCC tets are ever warped, and a graded mesh has the
 * bounds of the uniform one, without the thesis's extra rule for half-pyramids or its weaker rows.
 */
export function fillBand(
  { lattice, keptZeros, band = new Uint16Array(0) }: Census,
  options: TaskOptions & { bothSides?: boolean },
): Band {
  const { signs } = lattice;
  const { bothSides = false } = options;
  const { starts, nodes, steps, zeroCases } = cubeTables();
  const allZero = stencilCase(0, 0, 0, 0, 0);
  const halo = new BlockHalo(lattice);
  const mesh = new GrowingMesh(lattice);
  const cubes = new Growable(Int32Array);
  const isListed = new Uint8Array(band.length);
  /** The points of the lattice tet at hand. */
  const corners = new Int32Array(4);
  /** The vertices of the output tet at hand. */
  const vertices = new Int32Array(4);

  function vertexOf(node: number): number {
    if (node < FIRST_CUT_NODE) return mesh.pointVertex(corners[node]);
    const a = corners[EDGE_STARTS[node - FIRST_CUT_NODE]];
    const b = corners[EDGE_ENDS[node - FIRST_CUT_NODE]];
    return mesh.cutVertex(signs[a] < 0 ? cutBetween(lattice, a, b) : cutBetween(lattice, b, a));
  }

  function applyStencil(index: number, material: number): void {
    for (let n = starts[index]; n < starts[index + 1]; n += 4) {
      for (let k = 0; k < 4; k++) vertices[k] = vertexOf(nodes[n + k]);
      mesh.addTet(vertices[0], vertices[1], vertices[2], vertices[3], material);
    }
  }

  function listCubeOf(centre: number): void {
    isListed[centre >> 1] = 1;
    cubes.push3(
      pointCoordinate(lattice, centre, 0) >> 1,
      pointCoordinate(lattice, centre, 1) >> 1,
      pointCoordinate(lattice, centre, 2) >> 1,
    );
  }

  function fillCube(cube: number): void {
    const block = blockOf(2 * cube);
    const place = BlockHalo.placeOfOwn(2 * cube);
    const centre = 2 * cube + 1;
    corners[2] = centre;
    for (let left = band[cube]; left !== 0; left &= left - 1) {
      const tet = lowestBit(left);
      const a = halo.pointAt(block, place + steps[4 * tet]);
      const b = halo.pointAt(block, place + steps[4 * tet + 1]);
      const nextCentre = halo.pointAt(block, place + steps[4 * tet + 3]);
      const zeroCase = zeroCases[tet];
      const shift = stencilCase(0, signs[a], signs[b], signs[centre], signs[nextCentre]) - allZero;
      const index = zeroCase + shift;
      const isKept = shift === 0 && ((keptZeros[cube] >> tet) & 1) === 1;
      if (!bothSides && !isKept && starts[index] === starts[index + 1]) continue;

      corners[0] = a;
      corners[1] = b;
      corners[3] = nextCentre;
      if (isListed[cube] === 0) listCubeOf(centre);
      if (isListed[nextCentre >> 1] === 0) listCubeOf(nextCentre);
      if (shift === 0) {
        const material = isKept ? Material.inside : Material.outside;
        mesh.addTet(vertexOf(0), vertexOf(1), vertexOf(2), vertexOf(3), material);
        continue;
      }
      applyStencil(index, Material.inside);
      // The outside has the stencil of the opposite signs; the Parity Rule makes the two agree.
      if (bothSides) applyStencil(zeroCase - shift, Material.outside);
    }
  }

  for (let cube = 0; cube < band.length; cube++) {
    if (cube % CUBES_PER_REPORT === 0) checkpoint(options, 'filling', cube / band.length);
    if (band[cube] !== 0) fillCube(cube);
  }
  return { mesh, cubes: cubes.finish() };
}

import type { TaskOptions } from '@tetkit/core';
import { checkpoint, Growable } from '@tetkit/core/internal';
import { coordinate, cutBetween, haloPoint, OWN_PLACES } from '@tetkit/lattice/internal';
import { stencilCase } from '@tetkit/stencils';
import { EDGE_ENDS } from '@tetkit/stencils/internal';
import type { Census } from './count-tets.js';
import { CUBES_PER_BLOCK, cubeTables } from './cube-tables.js';
import { GrowingMesh, Material } from './growing-mesh.js';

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
  const { neighbours, blocks, signs } = lattice;
  const { bothSides = false } = options;
  const { starts, nodes, steps, zeroCases } = cubeTables();
  const allZero = stencilCase(0, 0, 0, 0, 0);
  const mesh = new GrowingMesh(lattice);
  const cubes = new Growable(Int32Array);
  const listed = new Uint8Array(band.length);
  const corners = new Int32Array(4);

  function vertexOf(node: number): number {
    if (node < 4) return mesh.pointVertex(corners[node]);
    const a = corners[EDGE_ENDS[2 * node - 8]];
    const b = corners[EDGE_ENDS[2 * node - 7]];
    return mesh.cutVertex(signs[a] < 0 ? cutBetween(lattice, a, b) : cutBetween(lattice, b, a));
  }

  function applyStencil(index: number, material: number): void {
    for (let n = starts[index]; n < starts[index + 1]; n += 4) {
      mesh.addTet(
        vertexOf(nodes[n]),
        vertexOf(nodes[n + 1]),
        vertexOf(nodes[n + 2]),
        vertexOf(nodes[n + 3]),
        material,
      );
    }
  }

  function listCubeOf(centre: number): void {
    listed[centre >> 1] = 1;
    cubes.push3(
      coordinate(blocks, centre, 0) >> 1,
      coordinate(blocks, centre, 1) >> 1,
      coordinate(blocks, centre, 2) >> 1,
    );
  }

  function fillCube(cube: number): void {
    const block = (cube / CUBES_PER_BLOCK) | 0;
    const local = cube % CUBES_PER_BLOCK;
    const place = OWN_PLACES[2 * local];
    corners[2] = 2 * cube + 1;
    for (let left = band[cube]; left !== 0; left &= left - 1) {
      const tet = 31 - Math.clz32(left & -left);
      const a = haloPoint(neighbours, block, place + steps[4 * tet]);
      const b = haloPoint(neighbours, block, place + steps[4 * tet + 1]);
      const d = haloPoint(neighbours, block, place + steps[4 * tet + 3]);
      const zero = zeroCases[tet];
      const index =
        zero - allZero + stencilCase(0, signs[a], signs[b], signs[2 * cube + 1], signs[d]);
      const kept = index === zero && ((keptZeros[cube] >> tet) & 1) === 1;
      if (!bothSides && !kept && starts[index] === starts[index + 1]) continue;
      corners[0] = a;
      corners[1] = b;
      corners[3] = d;
      if (listed[cube] === 0) listCubeOf(2 * cube + 1);
      if (listed[d >> 1] === 0) listCubeOf(d);
      applyStencil(index, Material.inside);
      // The outside has the stencil of the opposite signs; the Parity Rule makes the two agree.
      if (bothSides) applyStencil(2 * zero - index, Material.outside);
      if (index === zero) {
        mesh.addTet(
          vertexOf(0),
          vertexOf(1),
          vertexOf(2),
          vertexOf(3),
          kept ? Material.inside : Material.outside,
        );
      }
    }
  }

  for (let cube = 0; cube < band.length; cube++) {
    if ((cube & 0x1ffff) === 0) checkpoint(options, 'filling', cube / band.length);
    if (band[cube] !== 0) fillCube(cube);
  }
  return { mesh, cubes: cubes.finish() };
}

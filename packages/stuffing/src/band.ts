import { touch } from '#arena';
import type { TaskOptions } from '@tetkit/core';
import { checkpoint, type Engine, type Slices } from '@tetkit/core/internal';
import { GrowingMesh } from './growing-mesh.js';
import { fillBandCubes, LISTED_LENGTH, type BandFiller } from './portable/band.js';
import type { Census } from './portable/cube.js';

/** The output tets near the surface. */
export interface Band {
  mesh: GrowingMesh;
  /** i, j, k of the cubes whose centres their lattice tets use. */
  cubes: Int32Array;
  /** The least i, j, k among those, then the greatest. */
  extent: Int32Array;
}

/**
 * Applies the stencils to the band: the lattice tets that are cut or have a vertex on the surface.
 * Their cubes are those that the Continuation Condition (section 3.5.3) asks for, and besides them
 * the cubes round each warped point. So only BCC tets are ever warped, and a graded mesh has the
 * bounds of the uniform one, without the thesis's extra rule for half-pyramids or its weaker rows.
 */
export function* fillBand(
  engine: Engine,
  census: Census,
  options: TaskOptions & { bothSides?: boolean; markSurface?: boolean },
): Slices<Band> {
  const { allocate, bind } = engine;
  const { lattice, band = new Uint16Array(0) } = census;
  const mesh = new GrowingMesh(engine, lattice, options);
  const filler: BandFiller = {
    census,
    band,
    chunk: mesh.chunk,
    corners: allocate(Int32Array, 4),
    isListed: allocate(Uint8Array, band.length),
    cubes: allocate(Int32Array, 3 * band.length),
    extent: allocate(Int32Array, LISTED_LENGTH + 1),
  };
  checkpoint(options, 'filling', 0);
  yield* touch(mesh.chunk.ofPoint);
  yield* mesh.fill(band.length, bind(fillBandCubes, filler), (done) =>
    checkpoint(options, 'filling', done),
  );
  const { cubes, extent } = filler;
  return { mesh, cubes: cubes.subarray(0, extent[LISTED_LENGTH]), extent };
}

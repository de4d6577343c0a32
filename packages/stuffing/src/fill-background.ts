import { checkpoint, inSlices, type Engine, type Slices } from '@tetkit/core/internal';
import { indexBlocks } from '@tetkit/lattice/internal';
import { numberGrid } from '@tetkit/octree/internal';
import type { Tree } from './blocks.js';
import type { GrowingMesh } from './growing-mesh.js';
import type { StuffOptions } from './options.js';
import { fillOctants, locateVertices, type BackgroundFiller } from './portable/background.js';

/** The sign at x, y, z half cubes, in a block that is far from the surface. */
export type FarSigns = (x: number, y: number, z: number) => number;

/** Each of so many vertices may need a question to the field. */
const VERTICES_PER_SLICE = 1024;

/** Adds the background tets of a balanced octree that lie wholly on one side, which are all those not in the band. */
export function* fillBackground(
  engine: Engine,
  mesh: GrowingMesh,
  tree: Tree,
  farSign: FarSigns,
  options: StuffOptions,
): Slices {
  const { allocate, bind } = engine;
  const list = yield* numberGrid(engine, tree);
  const { coordinates, links } = list.grid;
  const count = coordinates.length / 3;
  const signs = allocate(Int8Array, count);
  const far = allocate(Int32Array, VERTICES_PER_SLICE);
  const filler: BackgroundFiller = {
    chunk: mesh.chunk,
    list,
    table: yield* indexBlocks(engine, mesh.chunk.lattice),
    bothSides: options.bothSides,
    signs,
    vertices: allocate(Int32Array, count),
    far,
  };
  const locate = bind(locateVertices, filler);
  yield* inSlices(count, VERTICES_PER_SLICE, (from, to) => {
    const farCount = locate(from, to);
    for (let n = 0; n < farCount; n++) {
      const at = 3 * far[n];
      signs[far[n]] = farSign(coordinates[at], coordinates[at + 1], coordinates[at + 2]);
    }
  });
  const octants = links.cells.length / 3;
  yield* mesh.fill(octants, bind(fillOctants, filler), (done) =>
    checkpoint(options, 'grading', done),
  );
}

import { readFileSync } from 'node:fs';
import {
  boundingBox,
  boxDiagonal,
  hybridBlock,
  streamPieces,
  toTetMesh,
  type HybridMesh,
  type Surface,
  type TaskOptions,
  type TetMesh,
  type VoxelImage,
} from '@tetkit/core';
import { delaunay, refineLattice } from '@tetkit/delaunay';
import type { Space } from '@tetkit/elements';
import { assembleMatrix, functionSpace, solvePoisson } from '@tetkit/fem';
import { createSampler, formula, fromProbabilities, torus } from '@tetkit/fields';
import { readImage, readMesh, readSurface } from '@tetkit/io';
import { extractIsosurface } from '@tetkit/isosurface';
import { planPieces, tetrahedralize, type MesherOptions } from '@tetkit/mesher';
import { improve, simplify } from '@tetkit/remesh';
import { stuffAsync } from '@tetkit/stuffing';
import { closestPoint, orientSurface, windingNumber } from '@tetkit/surface';
import { splitMesh } from '@tetkit/tetra-split';
import { example } from './inputs.js';
import { manyParts } from './many-parts.js';
import { gridPoints, randomPoints } from './points.js';

/** The timed part of a job. It returns the number of cells. */
type Work = (task: TaskOptions) => number | Promise<number>;

const BALL = formula('sqrt(x^2+y^2+z^2)-1', { bounds: [-1.1, -1.1, -1.1, 1.1, 1.1, 1.1] });
/** The points in one round of queries. */
const QUERIES = 16384;
/** How far the points of a block are moved, so that its cells are not affine. */
const WARP = 0.2;
/** The smaller meshes made first, so that a warm run has its workers and its compiled code. */
const WARM_UP_RUNS = 6;
const FORMULAS = {
  sphere: 'sqrt(x^2+y^2+z^2)-1',
  gyroid: 'sin(x)*cos(y)+sin(y)*cos(z)+sin(z)*cos(x)',
};

const tetCount = ({ tets }: TetMesh): number => tets.length / 4;
const meshIn = (path: string): HybridMesh => readMesh(readFileSync(path), path);
const imageIn = (path: string): VoxelImage => readImage(readFileSync(path), path);

/** Points scattered round the vertices of a surface, within a fortieth of its diagonal. */
function pointsNear({ points }: Surface): Float64Array {
  const jitter = boxDiagonal(boundingBox(points)) / 40;
  return randomPoints(QUERIES).map((x, at) => jitter * (x - 0.5) + points[at % points.length]);
}

/** Work that does a round of queries so many times. */
function repeated(rounds: number, round: () => void): Work {
  return () => {
    for (let n = 0; n < Math.ceil(rounds); n++) round();
    return Math.ceil(rounds) * QUERIES;
  };
}

/** Each job sets up, untimed, and returns its work. */
export const JOBS = {
  async sphere(options: {
    size: number;
    threads: number;
    warm?: boolean;
    graded?: boolean;
  }): Promise<Work> {
    const warmUpRuns = options.warm ? WARM_UP_RUNS : 0;
    for (let run = 0; run < warmUpRuns; run++) {
      await stuffAsync(BALL, { ...options, size: 3 * options.size });
    }
    return async (task) => tetCount(await stuffAsync(BALL, { ...options, ...task }));
  },

  /** One piece, or all in turn: of the ball, or by cleaving of the manual's label map. */
  pieces({
    count,
    index,
    ...options
  }: {
    method: 'stuff' | 'cleave';
    size: number;
    count?: number;
    index?: number;
  }): Work {
    const input = options.method === 'stuff' ? BALL : imageIn(example('cell.nrrd'));
    return (task) => {
      const plan = planPieces(input, { ...options, ...task, keepVolumes: false });
      if (index !== undefined) return tetCount(plan.piece(index, count ?? 1));
      let tets = 0;
      for (const piece of streamPieces(plan, count)) tets += tetCount(piece);
      return tets;
    };
  },

  /** Two formulas, or the winding number or the distance near a surface. */
  queries({
    query,
    path,
    scale,
  }: {
    query: 'sphere' | 'gyroid' | 'winding' | 'distance';
    path: string;
    scale: number;
  }): Work {
    const { tree, surface } = orientSurface(readSurface(readFileSync(path), path));
    const points = pointsNear(surface);
    if (query === 'sphere' || query === 'gyroid') {
      const { values } = createSampler(formula(FORMULAS[query]));
      const out = new Float64Array(QUERIES);
      return repeated(2000 * scale, () => values(points, QUERIES, out));
    }
    const found = closestPoint(tree, 0, 0, 0);
    return repeated(20 * scale, () => {
      for (let at = 0; at < points.length; at += 3) {
        if (query === 'winding') windingNumber(tree, points[at], points[at + 1], points[at + 2]);
        else closestPoint(tree, points[at], points[at + 1], points[at + 2], found);
      }
    });
  },

  split({ path, checkConformity }: { path: string; checkConformity: boolean }): Work {
    const mesh = meshIn(path);
    return (task) => {
      splitMesh(mesh, { checkConformity, ...task });
      return mesh.cellTypes.length;
    };
  },

  iso({ path, value }: { path: string; value: number }): Work {
    const mesh = meshIn(path);
    return (task) => {
      extractIsosurface(mesh, { field: 'wave', value, ...task });
      return mesh.cellTypes.length;
    };
  },

  assemble({ cubes, ...options }: { cubes: number; space: Space; order: number }): Work {
    const mesh = hybridBlock(cubes, undefined, WARP);
    return (task) =>
      assembleMatrix(functionSpace(mesh, options), { mass: 1, stiffness: 1 }, task).rowStarts
        .length - 1;
  },

  poisson({ cubes, order }: { cubes: number; order: number }): Work {
    const mesh = hybridBlock(cubes, undefined, WARP);
    return (task) =>
      solvePoisson(mesh, {
        order,
        coefficient: (x) => 1 + x,
        source: 1,
        dirichlet: (x, y) => x * y,
        ...task,
      }).space.size;
  },

  delaunay({ count, spacing }: { count: number; spacing?: number }): Work {
    const points = spacing ? gridPoints(count, spacing) : randomPoints(count);
    return (task) => tetCount(delaunay(points, task));
  },

  refine({ count }: { count: number }): Work {
    const vertices = randomPoints(count);
    return (task) => tetCount(refineLattice({ vertices, ...task }));
  },

  improve({ path }: { path: string }): Work {
    const mesh = toTetMesh(meshIn(path));
    return (task) => {
      improve(mesh, task);
      return tetCount(mesh);
    };
  },

  simplify({ path, tets }: { path: string; tets: number }): Work {
    const mesh = toTetMesh(meshIn(path));
    return (task) => {
      simplify(mesh, { tets, ...task });
      return tetCount(mesh);
    };
  },

  /** Reading is timed, as it was for the peer. */
  images({ paths, ...options }: { paths: string[] } & MesherOptions): Work {
    return (task) => {
      const images = paths.map(imageIn);
      const input = images.length > 1 ? fromProbabilities(images) : images[0];
      return tetCount(tetrahedralize(input, { ...options, ...task }));
    };
  },

  torus(options: MesherOptions): Work {
    return (task) => tetCount(tetrahedralize(torus(1, 0.4), { ...options, ...task }));
  },

  parts({ paths, count }: { paths: string[]; count: number }): Work {
    const model = manyParts(
      paths.map((path) => readSurface(readFileSync(path), path)),
      count,
    );
    return (task) => tetCount(tetrahedralize(model, { method: 'envelope', ...task }));
  },

  surface({ path, warm, ...options }: { path: string; warm?: boolean } & MesherOptions): Work {
    const surface = readSurface(readFileSync(path), path);
    if (warm) tetrahedralize(surface, options);
    return (task) => tetCount(tetrahedralize(surface, { ...options, ...task }));
  },
};

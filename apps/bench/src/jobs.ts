import { readFileSync } from 'node:fs';
import {
  boundingBox,
  boxDiagonal,
  hybridBlock,
  streamPieces,
  toTetMesh,
  type TaskOptions,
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
import { gridPoints, randomPoints } from './points.js';

/** The timed part of a job. It returns the number of cells. */
type Work = (task: TaskOptions) => number | Promise<number>;

const BALL = formula('sqrt(x^2+y^2+z^2)-1', { bounds: [-1.1, -1.1, -1.1, 1.1, 1.1, 1.1] });
const QUERIES = 16384;
const WARP = 0.2;
const WARM_UP_RUNS = 6;

/** Each job sets up, untimed, and returns its work. */
export const JOBS = {
  async sphere(options: {
    size: number;
    threads: number;
    warm?: boolean;
    graded?: boolean;
  }): Promise<Work> {
    for (let run = 0; options.warm && run < WARM_UP_RUNS; run++) {
      await stuffAsync(BALL, { ...options, size: 3 * options.size });
    }
    return async (task) => (await stuffAsync(BALL, { ...options, ...task })).tets.length / 4;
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
    const input =
      options.method === 'stuff'
        ? BALL
        : readImage(readFileSync(example('cell.nrrd')), 'cell.nrrd');
    return (task) => {
      const plan = planPieces(input, { ...options, ...task, keepVolumes: false });
      let tets = 0;
      for (const piece of index === undefined
        ? streamPieces(plan, count)
        : [plan.piece(index, count ?? 1)]) {
        tets += piece.tets.length / 4;
      }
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
    const jitter = boxDiagonal(boundingBox(surface.points)) / 40;
    const points = randomPoints(QUERIES).map(
      (x, at) => jitter * (x - 0.5) + surface.points[at % surface.points.length],
    );
    const { values } = createSampler(
      formula(
        query === 'sphere' ? 'sqrt(x^2+y^2+z^2)-1' : 'sin(x)*cos(y)+sin(y)*cos(z)+sin(z)*cos(x)',
      ),
    );
    const [out, found] = [new Float64Array(QUERIES), closestPoint(tree, 0, 0, 0)];
    const isFormula = query === 'sphere' || query === 'gyroid';
    const rounds = Math.ceil(scale * (isFormula ? 2000 : 20));
    return () => {
      for (let round = 0; round < rounds; round++) {
        if (isFormula) values(points, QUERIES, out);
        for (let at = 0; !isFormula && at < points.length; at += 3) {
          if (query === 'winding') windingNumber(tree, points[at], points[at + 1], points[at + 2]);
          else closestPoint(tree, points[at], points[at + 1], points[at + 2], found);
        }
      }
      return rounds * QUERIES;
    };
  },

  split({ path, checkConformity }: { path: string; checkConformity: boolean }): Work {
    const mesh = readMesh(readFileSync(path), path);
    return (task) => (splitMesh(mesh, { checkConformity, ...task }), mesh.cellTypes.length);
  },

  iso({ path, value }: { path: string; value: number }): Work {
    const mesh = readMesh(readFileSync(path), path);
    return (task) => (
      extractIsosurface(mesh, { field: 'wave', value, ...task }),
      mesh.cellTypes.length
    );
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
    return (task) => delaunay(points, task).tets.length / 4;
  },

  refine({ count }: { count: number }): Work {
    const vertices = randomPoints(count);
    return (task) => refineLattice({ vertices, ...task }).tets.length / 4;
  },

  improve({ path }: { path: string }): Work {
    const mesh = toTetMesh(readMesh(readFileSync(path), path));
    return (task) => (improve(mesh, task), mesh.tets.length / 4);
  },

  simplify({ path, tets }: { path: string; tets: number }): Work {
    const mesh = toTetMesh(readMesh(readFileSync(path), path));
    return (task) => (simplify(mesh, { tets, ...task }), mesh.tets.length / 4);
  },

  /** Reading is timed, as it was for the peer. */
  images({ paths, ...options }: { paths: string[] } & MesherOptions): Work {
    return (task) => {
      const images = paths.map((path) => readImage(readFileSync(path), path));
      return (
        tetrahedralize(images.length > 1 ? fromProbabilities(images) : images[0], {
          ...options,
          ...task,
        }).tets.length / 4
      );
    };
  },

  torus(options: MesherOptions): Work {
    return (task) => tetrahedralize(torus(1, 0.4), { ...options, ...task }).tets.length / 4;
  },

  surface({ path, ...options }: { path: string } & MesherOptions): Work {
    const surface = readSurface(readFileSync(path), path);
    return (task) => tetrahedralize(surface, { ...options, ...task }).tets.length / 4;
  },
};

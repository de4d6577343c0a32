import {
  cellShape,
  CellType,
  markPeriodic,
  periodicAxesOf,
  periodicSidesOf,
  toHybridMesh,
  toTetMesh,
  type DataArray,
  type HybridMesh,
  type HybridMeshLike,
  type TetMesh,
  type WithLengths,
} from '@tetkit/core';
import {
  appendCells,
  cellsWhere,
  EDGE_ENDS,
  EDGE_STARTS,
  EdgeTable,
  emptyLike,
  pickCellAttributes,
  pickRows,
  sequence,
  sortedFace,
  standardArguments,
  toFirstOrder,
  TripleTable,
  uniformCells,
} from '@tetkit/core/internal';
import { adapt, adaptWithSources, type AdaptOptions } from './adapt.js';
import type { MetricFit } from './fit.js';

function nodesOf({ cells, cellOffsets }: HybridMesh, cell: number): Int32Array {
  return cells.subarray(cellOffsets[cell], cellOffsets[cell + 1]);
}

/** Some cells of a mesh, on all its points. */
function withCells(mesh: HybridMesh, chosen: Int32Array): HybridMesh {
  const cellOffsets = new Int32Array(chosen.length + 1);
  chosen.forEach((cell, n) => {
    cellOffsets[n + 1] = cellOffsets[n] + nodesOf(mesh, cell).length;
  });
  const cells = new Int32Array(cellOffsets[chosen.length]);
  chosen.forEach((cell, n) => {
    cells.set(nodesOf(mesh, cell), cellOffsets[n]);
  });
  return {
    ...mesh,
    cells,
    cellOffsets,
    cellTypes: pickRows(mesh.cellTypes, 1, chosen),
    labels: mesh.labels ? pickRows(mesh.labels, 1, chosen) : new Int32Array(chosen.length),
    ...pickCellAttributes(mesh, chosen),
  };
}

/** How a mesh parts into the tets and the cells that are held. */
interface Division {
  /** The triangles at which tets meet other solids. */
  shared: Int32Array;
  /** Whether a cell is a tet, or a face, edge or vertex that changes with them. */
  goesWithTets: (cell: number) => boolean;
  /** 1 for each point that a tet has. */
  isInTet: Uint8Array;
}

function divide(mesh: HybridMesh, others: Int32Array): Division {
  const heldFaces = new TripleTable();
  for (const cell of others) {
    const nodes = nodesOf(mesh, cell);
    for (const face of cellShape(mesh.cellTypes[cell]).faces) {
      if (face.length === 3) {
        sortedFace(heldFaces, nodes[face[0]], nodes[face[1]], nodes[face[2]], true);
      }
    }
  }
  const shared: number[] = [];
  const freeFaces = new TripleTable();
  const edges = new EdgeTable();
  const isInTet = new Uint8Array(mesh.points.length / 3);
  for (const cell of cellsWhere(mesh, (_, type) => type === CellType.tet)) {
    const nodes = nodesOf(mesh, cell);
    for (const v of nodes) isInTet[v] = 1;
    for (let e = 0; e < 6; e++) edges.add(nodes[EDGE_STARTS[e]], nodes[EDGE_ENDS[e]]);
    for (const face of cellShape(CellType.tet).faces) {
      const [a, b, c] = face.map((corner) => nodes[corner]);
      if (sortedFace(heldFaces, a, b, c, false) >= 0) shared.push(a, b, c);
      else sortedFace(freeFaces, a, b, c, true);
    }
  }
  function goesWithTets(cell: number): boolean {
    const type = mesh.cellTypes[cell];
    const [a, b, c] = nodesOf(mesh, cell);
    if (type === CellType.triangle) return sortedFace(freeFaces, a, b, c, false) >= 0;
    if (type === CellType.line) return edges.find(a, b) >= 0;
    return type === CellType.tet || (cellShape(type).dimension === 0 && isInTet[a] === 1);
  }
  return { shared: Int32Array.from(shared), goesWithTets, isInTet };
}

/**
 * The adapted tets, followed by the cells that were held.
 * @param sources - For each point of `adapted` that has stayed where it was, its number in `held`.
 */
function rejoin(adapted: HybridMesh, sources: Int32Array, held: HybridMesh): HybridMesh {
  const renumbered = new Int32Array(held.points.length / 3).fill(-1);
  sources.forEach((old, v) => {
    if (old < renumbered.length) renumbered[old] = v;
  });
  const added = Int32Array.from(new Set(held.cells.filter((v) => renumbered[v] < 0)));
  for (const [n, old] of added.entries()) renumbered[old] = sources.length + n;
  function extended<T extends DataArray['values']>(
    own: T,
    old: DataArray['values'],
    width: number,
  ): T {
    const all = emptyLike(own, own.length + width * added.length);
    all.set(own);
    all.set(pickRows(old, width, added), own.length);
    return all;
  }
  const pointData = adapted.pointData?.map((field) => {
    const old = held.pointData?.find(({ name }) => name === field.name);
    const values = old?.values ?? new Float64Array(0);
    return { ...field, values: extended(field.values, values, field.components) };
  });
  const pointSets = adapted.pointSets?.map(({ name, indices }) => {
    const old = held.pointSets?.find((set) => set.name === name)?.indices ?? new Int32Array(0);
    const more = old.map((v) => renumbered[v]).filter((v) => v >= sources.length);
    return { name, indices: Int32Array.from([...indices, ...more]) };
  });
  const whole = {
    ...adapted,
    points: extended(adapted.points, held.points, 3),
    ...(pointData && { pointData }),
    ...(pointSets && { pointSets }),
  };
  return appendCells(whole, { ...held, cells: held.cells.map((v) => renumbered[v]) });
}

/**
 * {@link adapt} for a mesh that may have other solids than tets, such as the prisms of boundary layers. Those stay
 * exactly as they are, with their faces, and the tets are adapted round them. The fit is that of the tets.
 *
 * @example
 * ```ts
 * import { CellType, hybridBlock } from '@tetkit/core';
 * import { addLayers } from '@tetkit/layers';
 * import { adaptHybrid } from '@tetkit/remesh';
 * import { splitMesh } from '@tetkit/tetra-split';
 *
 * const { mesh } = splitMesh(hybridBlock(2, ['hexahedron'])); // The unit cube, as tets.
 * const layered = addLayers(mesh, { layers: 2, firstLayer: 0.01 });
 * const adapted = adaptHybrid(layered, { metric: () => 0.4 }).mesh;
 * const prisms = (types: Uint8Array) => types.filter((type) => type === CellType.prism).length;
 * console.log(prisms(adapted.cellTypes) === prisms(layered.cellTypes)); // true
 * ```
 */
export function adaptHybrid(
  input: HybridMeshLike,
  givenOptions: WithLengths<AdaptOptions>,
): { mesh: HybridMesh; fit: MetricFit } {
  const [given, options] = standardArguments(input, givenOptions);
  const mesh = toFirstOrder(given, options);
  const others = cellsWhere(mesh, (dimension, type) => dimension === 3 && type !== CellType.tet);
  if (others.length === 0) {
    const adapted = adapt(toTetMesh(mesh, options), options);
    return { mesh: toHybridMesh(adapted.mesh), fit: adapted.fit };
  }

  // The faces that tets share with the held cells become a fixed patch, for as long as the work lasts.
  const { shared, goesWithTets, isInTet } = divide(mesh, others);
  const seam = 1 + (mesh.labels?.reduce((most, label) => Math.max(most, label), 0) ?? 0);
  const all = sequence(mesh.cellTypes.length);
  const held = withCells(
    mesh,
    all.filter((cell) => !goesWithTets(cell)),
  );
  const tets: TetMesh = toTetMesh(
    appendCells(withCells(mesh, all.filter(goesWithTets)), {
      points: mesh.points,
      ...uniformCells(shared, CellType.triangle),
      labels: new Int32Array(shared.length / 3).fill(seam),
    }),
  );
  const rules: AdaptOptions = {
    pinned: [...Array.from(options.pinned ?? []), ...held.cells.filter((v) => isInTet[v])],
    patches: { ...options.patches, ...(shared.length > 0 && { [seam]: { kind: 'fixed' } }) },
  };
  const { sources, fit, ...adapted } = adaptWithSources(tets, { ...options, ...rules }, false);

  const withSeam = toHybridMesh(adapted.mesh);
  const kept = sequence(withSeam.cellTypes.length).filter(
    (cell) => withSeam.labels?.[cell] !== seam,
  );
  const joined = rejoin(withCells(withSeam, kept), sources, held);
  if (!mesh.labels) delete joined.labels;
  const isPeriodic = periodicAxesOf(joined) !== undefined;
  return {
    mesh: isPeriodic ? markPeriodic(joined, periodicSidesOf(joined, options)) : joined,
    fit,
  };
}

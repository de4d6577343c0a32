import { cellShape, CellType, type HybridMesh, type WarningOptions } from '@tetkit/core';
import {
  appendCells,
  cellsWhere,
  halfFaceCorners,
  matchFaces,
  NAMES_BY_DIMENSION,
} from '@tetkit/core/internal';
import { quote } from './bytes/errors.js';
import { LABEL_WORDS } from './losses.js';
import { MeshBuilder } from './mesh-builder.js';
import { faceCell, findSolidFaces } from './solid-faces.js';

/** The patch of the outer faces that have no name. */
const BOUNDARY = 'boundary';
/** The patch of the inner faces that have no name. */
const INTERFACE = 'interface';
/** Material 0 where there are others, as in a label map. */
const BACKGROUND = 'background';
/** Nastran's fields hold no higher number, and it is the narrowest of the formats. */
export const MAX_GROUP_NUMBER = 99_999_999;

/** Options of {@link toSolverMesh}. */
export interface SolverMeshOptions extends WarningOptions {
  /** Whether a new number must differ from those of the other dimensions too. */
  oneNumbering?: boolean;
}

/** Hands out positive numbers above those in use, so that none is taken for a label that happens to be absent. */
export function unusedNumbers(used: Set<number>): () => number {
  let next = 1;
  for (const number of used) next = Math.max(next, number + 1);
  return () => {
    if (next > MAX_GROUP_NUMBER) next = 1;
    while (used.has(next)) next++;
    used.add(next);
    return next;
  };
}

/** The mesh with a cell for each outer face that has none, and which of its face cells lie between two solids. */
function withOuterFaces(mesh: HybridMesh): { complete: HybridMesh; inner: Int32Array } {
  const table = matchFaces(mesh);
  const { opposite, faceOffsets, cellOf } = table;
  const given = cellsWhere(mesh, (dimension) => dimension === 2);
  const { solids, faces } = findSolidFaces(mesh, given);
  const halfFaces = solids.map((solid, n) => (solid < 0 ? -1 : faceOffsets[solid] + faces[n]));
  const needsNoCell = new Uint8Array(opposite.length);
  for (const h of [...halfFaces, ...table.crowded]) if (h >= 0) needsNoCell[h] = 1;

  const added = new MeshBuilder();
  const corners = new Int32Array(4);
  for (let h = 0; h < opposite.length; h++) {
    if (opposite[h] >= 0 || needsNoCell[h]) continue;
    const count = halfFaceCorners(mesh, table, h, corners);
    if (count < 3) continue;
    const solid = cellOf[h];
    const { type, nodes } = faceCell(mesh.cellTypes[solid], h - faceOffsets[solid]);
    if (type === CellType.quad && count === 3) {
      added.nodes.append(corners.subarray(0, 3));
      added.endCell(CellType.triangle);
    } else {
      for (const node of nodes) added.nodes.push(mesh.cells[mesh.cellOffsets[solid] + node]);
      added.endCell(type);
    }
  }
  return {
    complete: added.cellCount > 0 ? appendCells(mesh, added.finish()) : mesh,
    inner: given.filter((_, n) => halfFaces[n] >= 0 && opposite[halfFaces[n]] >= 0),
  };
}

/** The labels that the cells of each dimension have. */
function labelsInUse({ cellTypes, labels }: HybridMesh): Set<number>[] {
  const inUse = NAMES_BY_DIMENSION.map(() => new Set<number>());
  for (let cell = 0; cell < cellTypes.length; cell++) {
    const isAsBefore =
      cellTypes[cell] === cellTypes[cell - 1] && labels?.[cell] === labels?.[cell - 1];
    if (!isAsBefore) inUse[cellShape(cellTypes[cell]).dimension].add(labels?.[cell] ?? 0);
  }
  return inUse;
}

/** Gives new numbers to the groups of a mesh that have no positive one. */
class Renumbering {
  readonly result: HybridMesh & { labels: Int32Array };
  private readonly mesh: HybridMesh;
  private readonly options: SolverMeshOptions;
  private readonly inUse: Set<number>[];
  private readonly takeNumber: (() => number)[];

  constructor(mesh: HybridMesh, options: SolverMeshOptions) {
    this.mesh = mesh;
    this.options = options;
    this.inUse = labelsInUse(mesh);
    const taken = NAMES_BY_DIMENSION.map((key, dimension) => [
      ...this.inUse[dimension],
      ...Object.keys(mesh[key] ?? {}).map(Number),
    ]);
    const shared = options.oneNumbering && unusedNumbers(new Set(taken.flat()));
    this.takeNumber = taken.map((own) => shared || unusedNumbers(new Set(own)));
    this.result = {
      ...mesh,
      labels: mesh.labels?.slice() ?? new Int32Array(mesh.cellTypes.length),
    };
    for (const key of NAMES_BY_DIMENSION) if (mesh[key]) this.result[key] = { ...mesh[key] };
  }

  private setName(dimension: number, label: number, name: string): void {
    const key = NAMES_BY_DIMENSION[dimension];
    this.result[key] ??= {};
    this.result[key][label] = name;
  }

  /** Puts some faces into the patch of a name, which is made if there is none. */
  addToPatch(name: string, faces: Int32Array): void {
    if (faces.length === 0) return;
    const known = Object.entries(this.result.patchNames ?? {}).find(([, own]) => own === name);
    const label = known ? Number(known[0]) : this.takeNumber[2]();
    this.setName(2, label, name);
    for (const face of faces) this.result.labels[face] = label;
  }

  /** The new number of one group. A number that meant something is warned of. */
  private move(dimension: number, old: number): number {
    const names = this.result[NAMES_BY_DIMENSION[dimension]];
    const isOneOfSeveral = this.inUse[dimension].size > 1;
    const isBackground = dimension === 3 && old === 0 && isOneOfSeveral;
    const name = names?.[old] ?? (isBackground ? BACKGROUND : undefined);
    const label = this.takeNumber[dimension]();
    if (name !== undefined) this.setName(dimension, label, name);
    if (name !== undefined || old < 0) {
      const called = name === undefined ? '' : ` (${quote(name)})`;
      this.options.onWarning?.({
        code: 'renumbered',
        message: `${LABEL_WORDS[dimension]} ${old}${called} is written as ${label}, since solvers need positive numbers; --as-is keeps it`,
      });
    }
    return label;
  }

  makePositive(): void {
    const { cellTypes } = this.mesh;
    const { labels } = this.result;
    const moves = labelsInUse(this.result).map((inUse, dimension) => {
      const old = [...inUse].filter((label) => label <= 0).sort((a, b) => b - a);
      return new Map(old.map((label) => [label, this.move(dimension, label)]));
    });
    for (let cell = 0; cell < labels.length; cell++) {
      if (labels[cell] > 0) continue;
      labels[cell] = moves[cellShape(cellTypes[cell]).dimension].get(labels[cell]) as number;
    }
    for (const key of NAMES_BY_DIMENSION) {
      const names = this.result[key];
      if (!names) continue;
      this.result[key] = Object.fromEntries(Object.entries(names).filter(([n]) => Number(n) > 0));
    }
  }
}

/**
 * A mesh as solvers need it: every outer face is a cell, and every cell has a positive label. Faces
 * without a patch join `boundary`, or `interface` if they lie between solids. Positive labels stay.
 */
export function toSolverMesh(mesh: HybridMesh, options: SolverMeshOptions): HybridMesh {
  const { complete, inner } = withOuterFaces(mesh);
  const renumbering = new Renumbering(complete, options);
  const { labels } = renumbering.result;
  // Without solids, faces are the mesh itself and no boundary.
  const hasSolids = mesh.cellTypes.some((type) => cellShape(type).dimension === 3);
  const faces = cellsWhere(complete, (dimension) => hasSolids && dimension === 2);
  // If patch 0 has a name, only the faces that were added are in no patch.
  const isZeroNamed = mesh.patchNames?.[0] !== undefined;
  const hasNoPatch = (face: number): boolean =>
    face >= mesh.cellTypes.length || (labels[face] === 0 && !isZeroNamed);
  const unnamedInner = new Set(inner.filter(hasNoPatch));
  const unnamedOuter = faces.filter((face) => hasNoPatch(face) && !unnamedInner.has(face));
  renumbering.addToPatch(BOUNDARY, unnamedOuter);
  renumbering.addToPatch(INTERFACE, Int32Array.from(unnamedInner));
  renumbering.makePositive();
  return renumbering.result;
}

import { TetkitError, type HybridMesh, type NamedSet, type PeriodicSides } from '@tetkit/core';
import { cellsWhere, compactPoints, requireChoice, toFirstOrder } from '@tetkit/core/internal';
import { quote } from '../bytes/errors.js';
import { bytesOf } from '../bytes/scalars.js';
import { Writer, type Chunks } from '../bytes/writer.js';
import { cellsByLabel } from '../cells-by-label.js';
import { exactOr, labelComment } from '../label-comments.js';
import { fitLabel, fitNames, listNames, namer, warnCellsDropped, warnLosses } from '../losses.js';
import { cyclicPatches, cyclicSettings } from '../periodic/cyclic-patches.js';
import { takePairs } from '../periodic/for-writing.js';
import type { FoamPart } from '../write-formats.js';
import { PATCH_TYPES, type PatchType, type WriteOptions } from '../write-options.js';
import { toPolyMesh, type PolyMesh } from './poly-mesh.js';

/** Well within the 1,024 characters of a word, and the 255 of a file that is named after a patch. */
const MAX_NAME_LENGTH = 120;

/** A word that is read as no number, directive, macro or pattern. */
export function cleanName(name: string): string {
  return name
    .replace(/[^\w.-]/g, '_')
    .replace(/^(?![a-z_])|^(?=FoamFile$)/i, '_')
    .slice(0, MAX_NAME_LENGTH);
}

/** The names that OpenFOAM gets for the labels of one dimension. */
function namesOf(mesh: HybridMesh, dimension: number, options: WriteOptions): Map<number, string> {
  const wanted = Object.values((dimension === 3 ? mesh.materialNames : mesh.patchNames) ?? {});
  const fit = namer(cleanName, options, { wanted });
  const groups = cellsByLabel(
    mesh.labels,
    cellsWhere(mesh, (own) => own === dimension),
  );
  return new Map(groups.map(({ label }) => [label, fitLabel(fit, mesh, dimension, label)]));
}

/** The types that were asked for, by label. A patch answers to its own name and to the one that it is written with. */
function typesOf(
  mesh: HybridMesh,
  names: Map<number, string>,
  options: WriteOptions,
): Map<number, PatchType> {
  const types = new Map<number, PatchType>();
  for (const [name, type] of Object.entries(options.patchTypes ?? {})) {
    requireChoice(`the type of the patch ${quote(name)}`, type, PATCH_TYPES);
    const labels = [...names.keys()].filter(
      (label) => mesh.patchNames?.[label] === name || names.get(label) === name,
    );
    if (labels.length === 0) {
      throw new TetkitError(
        'bad-option',
        `there is no patch ${quote(name)} to give the type ${type}; the patches are ${listNames([...names.values()])}`,
      );
    }
    for (const label of labels) types.set(label, type);
  }
  return types;
}

/** An entry of the boundary or of a list of zones. */
interface Entry {
  name: string;
  /** A comment that keeps the label's number and exact name. */
  comment?: string;
  settings: string[];
  lists?: [keyword: string, values: Int32Array | Uint8Array][];
}

/** Writes the files of one polyMesh folder. */
class FoamWriter {
  private readonly binary: boolean;

  constructor(options: WriteOptions) {
    this.binary = (options.encoding ?? 'ascii') !== 'ascii';
  }

  private open(object: FoamPart, kind: string, note?: string): Writer {
    const lines = [
      'version     2.0;',
      `format      ${this.binary ? 'binary' : 'ascii'};`,
      'arch        "LSB;label=32;scalar=64";',
      `class       ${kind};`,
      ...(note ? [`note        "${note}";`] : []),
      'location    "constant/polyMesh";',
      `object      ${object};`,
    ];
    return new Writer().line(`FoamFile\n{\n    ${lines.join('\n    ')}\n}\n`);
  }

  /** A list of numbers, or of vectors if `width` is 3. */
  private *list(out: Writer, values: Float64Array | Int32Array | Uint8Array, width = 1): Chunks {
    const count = values.length / width;
    out.line(String(count));
    if (this.binary) {
      // An empty binary list has no brackets.
      if (count === 0) return;
      yield out.text('(').take();
      yield bytesOf(values);
    } else {
      out.line('(');
      yield* out.rows(count, (row) =>
        width === 1
          ? out.digits(values[row])
          : out.text(`(${values[3 * row]} ${values[3 * row + 1]} ${values[3 * row + 2]})`),
      );
    }
    out.line(')');
  }

  *points(points: Float64Array): Chunks {
    const out = this.open('points', 'vectorField');
    yield* this.list(out, points, 3);
    yield out.take();
  }

  *faces(corners: Int32Array, offsets: Int32Array): Chunks {
    const out = this.open('faces', this.binary ? 'faceCompactList' : 'faceList');
    if (this.binary) {
      yield* this.list(out, offsets);
      yield* this.list(out, corners);
    } else {
      out.line(`${offsets.length - 1}\n(`);
      yield* out.rows(offsets.length - 1, (face) => {
        out.digits(offsets[face + 1] - offsets[face]);
        for (let at = offsets[face]; at < offsets[face + 1]; at++) {
          out.text(at === offsets[face] ? '(' : ' ').digits(corners[at]);
        }
        out.text(')');
      });
      out.line(')');
    }
    yield out.take();
  }

  *cells(object: FoamPart, cells: Int32Array, note: string): Chunks {
    const out = this.open(object, 'labelList', note);
    yield* this.list(out, cells);
    yield out.take();
  }

  *entries(object: FoamPart, entries: Entry[]): Chunks {
    const out = this.open(object, object === 'boundary' ? 'polyBoundaryMesh' : 'regIOobject');
    out.line(`${entries.length}\n(`);
    for (const { name, settings, lists = [] } of entries) {
      out.line(`    ${name}\n    {`);
      for (const setting of settings) out.line(`        ${setting};`);
      for (const [keyword, values] of lists) {
        out.text(`        ${keyword} List<${values instanceof Uint8Array ? 'bool' : 'label'}> `);
        yield* this.list(out, values);
        out.line(';');
      }
      out.line('    }');
    }
    out.line(')\n');
    for (const { comment } of entries) if (comment) out.line(comment);
    yield out.take();
  }
}

/** The patches, and the zones of cells and of faces. */
function groupsOf(
  mesh: HybridMesh,
  sides: PeriodicSides[],
  options: WriteOptions,
): { poly: PolyMesh } & Record<'patches' | 'cellZones' | 'faceZones', Entry[]> {
  const patchNames = namesOf(mesh, 2, options);
  const materialNames = namesOf(mesh, 3, options);
  const types = typesOf(mesh, patchNames, options);
  const poly = toPolyMesh(mesh, new Set(types.keys()), options, sides);
  const cyclic = cyclicPatches(mesh, sides);
  const typeSettings = (label: number): string[] => {
    const side = cyclic.get(label);
    if (!side) return [`type            ${types.get(label) ?? 'patch'}`];
    return cyclicSettings(side, patchNames, types.has(label) ? patchNames.get(label) : undefined);
  };
  const heading = (dimension: number, label: number): Pick<Entry, 'name' | 'comment'> => {
    const own = (dimension === 3 ? mesh.materialNames : mesh.patchNames)?.[label] ?? '';
    const name = (dimension === 3 ? materialNames : patchNames).get(label) as string;
    return { name, comment: labelComment('//', { dimension, label, name: exactOr(own, name) }) };
  };
  const materials = poly.solids.map((cell) => mesh.labels?.[cell] ?? 0);
  return {
    poly,
    patches: poly.patches.map(({ label, start, count }) => ({
      ...heading(2, label),
      settings: [...typeSettings(label), `nFaces          ${count}`, `startFace       ${start}`],
    })),
    cellZones: cellsByLabel(
      materials,
      materials.map((_, n) => n),
    ).map(({ label, cells }) => ({
      ...heading(3, label),
      settings: ['type cellZone'],
      lists: [['cellLabels', cells]],
    })),
    faceZones: poly.faceZones.map(({ label, faces, flips }) => ({
      ...heading(2, label),
      settings: ['type faceZone'],
      lists: [
        ['faceLabels', faces],
        ['flipMap', flips],
      ],
    })),
  };
}

function pointZonesOf(sets: NamedSet[], options: WriteOptions): Entry[] {
  const names = fitNames(sets, cleanName, options);
  return sets.map(({ indices }, n) => ({
    name: names[n],
    settings: ['type pointZone'],
    lists: [['pointLabels', indices]],
  }));
}

/**
 * The files of `constant/polyMesh`, for a mesh whose outer faces are all cells. Materials become cell
 * zones, and point sets point zones. All files are written, even if empty, so that none of an earlier mesh stays.
 */
export function writeFoam(given: HybridMesh, options: WriteOptions): Record<FoamPart, Chunks> {
  if (cellsWhere(given, (dimension) => dimension === 3).length === 0) {
    throw new TetkitError('unsupported', 'OpenFOAM needs solid cells; mesh the surface first');
  }
  warnLosses(
    takePairs(given).mesh,
    "OpenFOAM's mesh",
    ['pointData', 'cellData', 'cellSets'],
    options,
  );
  const { mesh, sides } = takePairs(toFirstOrder(given, options));
  const lines = cellsWhere(mesh, (dimension) => dimension < 2);
  warnCellsDropped(mesh, lines, 'OpenFOAM cannot hold them', options);
  const { poly, patches, cellZones, faceZones } = groupsOf(mesh, sides, options);
  // checkMesh fails a mesh that has a point of no cell.
  const { points, indices, pointSets = [] } = compactPoints(mesh, poly.corners);
  const { solids, owners, neighbours } = poly;
  const note = `nPoints:${points.length / 3} nCells:${solids.length} nFaces:${owners.length} nInternalFaces:${neighbours.length}`;
  const writer = new FoamWriter(options);
  return {
    points: writer.points(points),
    faces: writer.faces(indices, poly.cornerOffsets),
    owner: writer.cells('owner', owners, note),
    neighbour: writer.cells('neighbour', neighbours, note),
    boundary: writer.entries('boundary', patches),
    cellZones: writer.entries('cellZones', cellZones),
    faceZones: writer.entries('faceZones', faceZones),
    pointZones: writer.entries('pointZones', pointZonesOf(pointSets, options)),
  };
}

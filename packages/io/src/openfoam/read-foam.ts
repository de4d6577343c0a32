import { TetkitError, type HybridMesh, type NumericArray } from '@tetkit/core';
import { groupBy, Growable, messageOf } from '@tetkit/core/internal';
import { Gunzip } from 'fflate';
import { concatenate } from '../arrays.js';
import { badFile, quote, withPlace } from '../bytes/errors.js';
import { expansionBudget, pushInSteps } from '../bytes/inflate.js';
import { asInt32 } from '../bytes/scalars.js';
import { findLabelComments } from '../label-comments.js';
import { warnDropped } from '../losses.js';
import { MeshBuilder } from '../mesh-builder.js';
import type { ReadOptions } from '../options.js';
import { markedByLinks } from '../periodic/mark-read.js';
import { FOAM_FOLDER, type FoamPart } from '../write-formats.js';
import { cellFromFaces } from './cells-from-faces.js';
import { FoamText, type Dictionary } from './foam-text.js';
import { cleanName } from './write-foam.js';

function gunzip(packed: Uint8Array, options: ReadOptions): Uint8Array {
  const spend = expansionBudget(packed, options);
  const parts: Uint8Array[] = [];
  const stream = new Gunzip((part) => {
    spend(part.length);
    parts.push(part);
  });
  try {
    pushInSteps(stream, packed);
  } catch (thrown) {
    throw thrown instanceof TetkitError
      ? thrown
      : badFile(`the compressed data is damaged: ${messageOf(thrown)}`);
  }
  return concatenate(Uint8Array, parts);
}

/** Reads one file of the mesh, which may be gzipped, if it is there. An error names it. */
function readPart<T>(
  part: FoamPart,
  options: ReadOptions,
  read: (text: FoamText) => T,
): T | undefined {
  const name = FOAM_FOLDER + part;
  const plain = options.readCompanion?.(name);
  const packed = plain ? undefined : options.readCompanion?.(`${name}.gz`);
  try {
    const bytes = packed ? gunzip(packed, options) : plain;
    return bytes && read(new FoamText(bytes, expansionBudget(bytes, options)));
  } catch (thrown) {
    throw withPlace(name, thrown);
  }
}

function requirePart<T>(part: FoamPart, options: ReadOptions, read: (text: FoamText) => T): T {
  const found = readPart(part, options, read);
  if (found === undefined) throw badFile(`the case has no ${FOAM_FOLDER}${part}`);
  return found;
}

/** Indices, each of which must be below `count`. */
function indicesOf(
  values: string | NumericArray | undefined,
  count: number,
  what: string,
): Int32Array {
  const indices = typeof values === 'object' ? asInt32(values) : undefined;
  if (!indices?.every((index) => index >= 0 && index < count)) {
    throw badFile(`${what} is missing, or has an index out of range`);
  }
  return indices;
}

interface Faces {
  offsets: Int32Array;
  corners: Int32Array;
}

function readFaces(text: FoamText, pointCount: number): Faces {
  if (text.header.get('class') === 'faceCompactList') {
    const starts = text.list('label');
    const corners = indicesOf(text.list('label'), pointCount, 'the list of corners');
    const offsets = indicesOf(starts, corners.length + 1, 'the list of offsets');
    if (offsets.some((offset, face) => offset < offsets[face - 1])) {
      throw badFile('the offsets are out of order');
    }
    return { offsets, corners };
  }
  const offsets = new Int32Array(text.count() + 1);
  const corners = new Growable(Int32Array);
  text.expect('(');
  for (let face = 1; face < offsets.length; face++) {
    corners.append(indicesOf(text.list('label'), pointCount, 'a face'));
    offsets[face] = corners.length;
  }
  text.expect(')');
  return { offsets, corners: corners.finish() };
}

/** A patch or a zone. Its label and exact name are those of a comment, if tetkit wrote it. */
interface Group {
  name: string;
  label?: number;
  settings: Dictionary;
}

function readGroups(text: FoamText): Group[] {
  const entries = text.entries();
  const comments = findLabelComments(text.rest(), { unnamed: true });
  // Comments go by position, so they say nothing once an entry has been added or taken out.
  const fitting = comments.length === entries.length ? comments : [];
  return entries.map(([name, settings], n) => {
    const comment = fitting.at(n);
    // An entry that has been renamed since keeps its new name.
    const exact = comment?.name ?? '';
    const isStillSoNamed =
      exact !== '' && [name, name.replace(/_\d+$/, '')].includes(cleanName(exact));
    return { name: isStillSoNamed ? exact : name, label: comment?.label, settings };
  });
}

class FoamReader {
  readonly builder = new MeshBuilder();
  private readonly options: ReadOptions;
  private readonly faces: Faces;
  private readonly faceCount: number;

  constructor(options: ReadOptions) {
    this.options = options;
    this.builder.points.append(requirePart('points', options, (text) => text.list('vector')));
    this.faces = requirePart('faces', options, (text) => readFaces(text, this.builder.pointCount));
    this.faceCount = Math.max(0, this.faces.offsets.length - 1);
  }

  private cornersOf(face: number, isFlipped: boolean): number[] {
    const { offsets, corners } = this.faces;
    const ring = Array.from(corners.subarray(offsets[face], offsets[face + 1]));
    return isFlipped ? ring.reverse() : ring;
  }

  solids(): void {
    const { builder, faceCount } = this;
    const [owners, neighbours] = (['owner', 'neighbour'] as const).map((part) =>
      requirePart(part, this.options, (text) =>
        indicesOf(text.list('label'), faceCount, 'the list of cells'),
      ),
    );
    if (owners.length !== faceCount || neighbours.length > faceCount) {
      throw badFile(
        `there are ${owners.length} owners and ${neighbours.length} neighbours for ${faceCount} faces`,
      );
    }
    const cellOfSide = concatenate(Int32Array, [owners, neighbours]);
    const cellCount = cellOfSide.reduce((count, cell) => Math.max(count, cell + 1), 0);
    const { starts, members } = groupBy(cellOfSide, cellCount);
    for (let cell = 0; cell < cellCount; cell++) {
      const sides = members.subarray(starts[cell], starts[cell + 1]);
      const faces = Array.from(sides, (side) =>
        this.cornersOf(side % faceCount, side >= faceCount),
      );
      const { type, nodes } = cellFromFaces(faces, cell);
      builder.nodes.append(nodes);
      builder.endCell(type);
    }
  }

  /** Gives each group a label and its name. Groups of one name share a label. */
  private labelsOf(groups: Group[], dimension: number): number[] {
    let highest = groups.reduce((most, { label = 0 }) => Math.max(most, label), 0);
    const known = new Map<string, number>();
    return groups.map(({ name, label: given }) => {
      const label = given ?? known.get(name) ?? ++highest;
      known.set(name, label);
      this.builder.nameLabel(dimension, label, name);
      return label;
    });
  }

  /** A zone that shares a cell with an earlier one becomes a set. */
  cellZones(): void {
    const { builder } = this;
    const isTaken = new Uint8Array(builder.cellCount);
    const materials: (Group & { cells: Int32Array })[] = [];
    for (const zone of readPart('cellZones', this.options, readGroups) ?? []) {
      const cells = indicesOf(
        zone.settings.get('cellLabels'),
        builder.cellCount,
        `the zone ${quote(zone.name)}`,
      );
      if (cells.some((cell) => isTaken[cell])) {
        builder.cellSets.push({ name: zone.name, indices: cells });
        continue;
      }
      for (const cell of cells) isTaken[cell] = 1;
      materials.push({ ...zone, cells });
    }
    for (const [n, label] of this.labelsOf(materials, 3).entries()) {
      for (const cell of materials[n].cells) builder.labels.data[cell] = label;
    }
  }

  private addFace(face: number, isFlipped: boolean, label: number): void {
    this.builder.nodes.append(this.cornersOf(face, isFlipped));
    this.builder.endPolygon(label);
  }

  /** Adds the patches, and returns them. */
  patches(): Group[] {
    const { faceCount, options } = this;
    const patches = requirePart('boundary', options, readGroups);
    const zones = readPart('faceZones', options, readGroups) ?? [];
    const labels = this.labelsOf([...patches, ...zones], 2);
    let end = 0;
    for (const [n, { name, settings }] of patches.entries()) {
      const [start, count] = ['startFace', 'nFaces'].map((key) => Number(settings.get(key)));
      if (!(
        Number.isInteger(start) &&
        Number.isInteger(count) &&
        start >= end &&
        count >= 0 &&
        start + count <= faceCount
      )) {
        throw badFile(`the faces of the patch ${quote(name)} are out of order or out of range`);
      }
      end = start + count;
      for (let face = start; face < end; face++) this.addFace(face, false, labels[n]);
    }
    for (const [n, { name, settings }] of zones.entries()) {
      const flips = settings.get('flipMap');
      const faces = indicesOf(settings.get('faceLabels'), faceCount, `the zone ${quote(name)}`);
      faces.forEach((face, k) => this.addFace(face, flips?.[k] === 1, labels[patches.length + n]));
    }
    return patches;
  }

  /** A pair of points for each cyclic patch: the first corner of its first face, and that of its neighbour's. */
  links(patches: Group[]): number[][] {
    const { offsets, corners } = this.faces;
    const firstCorner = (patch?: Group): number =>
      corners[offsets[Number(patch?.settings.get('startFace'))]];
    const named = (name: unknown): Group | undefined =>
      patches.find((patch) => cleanName(patch.name) === name);
    return patches
      .filter(({ settings }) => settings.get('type') === 'cyclic')
      .map((patch) => [patch, named(patch.settings.get('neighbourPatch'))].map(firstCorner));
  }

  pointZones(): void {
    const { builder } = this;
    for (const { name, settings } of readPart('pointZones', this.options, readGroups) ?? []) {
      builder.pointSets.push({
        name,
        indices: indicesOf(
          settings.get('pointLabels'),
          builder.pointCount,
          `the zone ${quote(name)}`,
        ),
      });
    }
  }
}

/** Reads the mesh of the case that a .foam file marks. Cell zones become materials, and patches and face zones patches. */
export function readFoam(_marker: Uint8Array, options: ReadOptions): HybridMesh {
  const reader = new FoamReader(options);
  reader.solids();
  reader.cellZones();
  const patches = reader.patches();
  reader.pointZones();
  const mesh = reader.builder.finish();
  const links = reader.links(patches);
  const periodic = links.length > 0 ? markedByLinks(mesh, links) : undefined;
  const kept: unknown[] = periodic ? ['patch', 'cyclic'] : ['patch'];
  const typed = patches.filter(({ settings }) => !kept.includes(settings.get('type')));
  if (typed.length > 0) {
    warnDropped(
      options,
      'the types of the patches',
      typed.map(({ name }) => name),
      'a mesh has none; give them again with --patch-type',
    );
  }
  return periodic ?? mesh;
}

import type { HybridMesh, PeriodicSides } from '@tetkit/core';
import { textSource, type NumberSource } from '../bytes/number-source.js';
import type { Chunks, Writer } from '../bytes/writer.js';
import type { Entity } from '../gmsh/entities.js';
import type { MshFile } from '../gmsh/msh-file.js';
import { faceCellsOf } from './side-patches.js';

/** The numbers of the 4 × 4 matrix of a link. */
const AFFINE_SIZE = 16;

/** A surface of a high side, and the one of the low side that it is a translate of. */
interface Link {
  tag: number;
  master: number;
  sides: PeriodicSides;
  /** The high nodes. */
  nodes: Set<number>;
}

/** For each cell, 0, or a number for the periodic side that it is a face of. Each side needs entities of its own. */
export function sidesOfCells(mesh: HybridMesh, sides: PeriodicSides[]): Uint8Array | undefined {
  if (sides.length === 0) return undefined;
  const cellOf = faceCellsOf(mesh);
  const sideOf = new Uint8Array(mesh.cellTypes.length);
  for (const { axis, faces } of sides) {
    for (const [at, h] of faces.entries()) {
      sideOf[cellOf.get(h) as number] = 1 + 2 * axis + (at % 2);
    }
  }
  return sideOf;
}

function linksOf(mesh: HybridMesh, entities: Entity[], paired: PeriodicSides[]): Link[] {
  const cellOf = faceCellsOf(mesh);
  const tagOf = new Int32Array(mesh.cellTypes.length);
  for (const { tag, blocks } of entities) {
    for (const { cells } of blocks) for (const cell of cells) tagOf[cell] = tag;
  }
  const links = new Map<number, Link>();
  for (const sides of paired) {
    for (let at = 0; at < sides.faces.length; at += 2) {
      const [low, high] = [at, at + 1].map((n) => cellOf.get(sides.faces[n]) as number);
      const tag = tagOf[high];
      const link = links.get(tag) ?? { tag, master: tagOf[low], sides, nodes: new Set<number>() };
      links.set(tag, link);
      for (const v of mesh.cells.subarray(mesh.cellOffsets[high], mesh.cellOffsets[high + 1])) {
        link.nodes.add(v);
      }
    }
  }
  return [...links.values()];
}

/** The body of $Periodic. Version 2 has it as text, even in a binary file, so its `out` must be a writer of text. */
export function* writeLinks(
  out: Writer,
  mesh: HybridMesh,
  entities: Entity[],
  paired: PeriodicSides[],
  version: number,
): Chunks {
  const links = linksOf(mesh, entities, paired);
  out.number(links.length, 'UInt64').endRow();
  for (const { tag, master, sides, nodes } of links) {
    const {
      pairs,
      translation: [x, y, z],
    } = sides;
    const affine = Float64Array.of(1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z, 0, 0, 0, 1);
    out.numbers([2, tag, master]).endRow();
    if (version < 4) out.line(`Affine ${affine.join(' ')}`);
    else out.number(AFFINE_SIZE, 'UInt64').row(affine, 0, AFFINE_SIZE, 'Float64').endRow();
    const own = pairs.filter((_, at) => nodes.has(pairs[at | 1]));
    out.number(own.length / 2, 'UInt64').endRow();
    yield* out.rows(own.length / 2, (n) =>
      out.numbers([own[2 * n + 1] + 1, own[2 * n] + 1], 'UInt64'),
    );
  }
}

/** Reads $Periodic, and returns the tags of one pair of nodes for each link that has any. */
export function readLinks(file: MshFile): number[][] {
  const { text, version } = file;
  const size = version > 4 ? file.sizeType : 'Int32';
  const samples: number[][] = [];
  const read = (source: NumberSource): void => {
    const count = source.require(source.read(size), 4, 'Int32', 'periodic links');
    for (let link = 0; link < count; link++) {
      source.array('Int32', 3);
      if (version > 4) source.array('Float64', source.read(size));
      else if (text.accept('affine')) source.array('Float64', AFFINE_SIZE);
      const pairs = source.array(size, 2 * source.require(source.read(size), 2, size, 'pairs'));
      if (pairs.length > 0) samples.push([pairs[0], pairs[1]]);
    }
  };
  if (version > 4) file.numbers(read);
  else read(textSource(text));
  return samples;
}

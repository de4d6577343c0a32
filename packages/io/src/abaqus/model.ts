import type { HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { IdMap } from '../id-map.js';
import type { LabelComment } from '../label-comments.js';
import { MeshBuilder } from '../mesh-builder.js';
import { faceCell } from '../solid-faces.js';

/** What a set is made of. */
export type Kind = 'node' | 'element';

/** The whole file, or one instance of a part: each numbers and names its nodes and elements by itself. */
export interface Scope {
  /** The name in the mesh of one of its sets or surfaces. */
  qualify: (kind: Kind | 'surface', name: string) => string;
  ids: Record<Kind, IdMap>;
  /** The elements that the mesh does not get, which sets may still name. */
  leftOut: Set<number>;
}

export function newScope(qualify: Scope['qualify']): Scope {
  return { qualify, ids: { node: new IdMap(), element: new IdMap() }, leftOut: new Set() };
}

export interface Group {
  name: string;
  members: Growable<Int32Array>;
  /** Whether it names elements that were left out. */
  isPartial?: boolean;
}

/** Sets by name; Abaqus ignores the case of names. */
export class Groups {
  private readonly groups = new Map<string, Group>();

  find(name: string): Group | undefined {
    return this.groups.get(name.toLowerCase());
  }

  /** The set of a name, which is made if it is new. */
  open(name: string): Group {
    const group = this.find(name) ?? { name, members: new Growable(Int32Array, 4) };
    this.groups.set(name.toLowerCase(), group);
    return group;
  }

  all(): Group[] {
    return [...this.groups.values()];
  }
}

export const membersOf = ({ members }: Group): Int32Array =>
  members.data.subarray(0, members.length);

/** A group that gives its cells a label. */
export interface Region {
  name: string;
  dimension: number;
  cells: Int32Array;
  comment?: LabelComment;
  /** The set that it was made from, if that set says nothing more than the label does. */
  set?: Group;
}

/** The members of a group in order, each once. */
function distinctMembers(group: Group): Int32Array {
  return membersOf(group)
    .toSorted()
    .filter((member, at, all) => member !== all[at - 1]);
}

/** All that has been read of an input file. */
export class Model {
  readonly builder = new MeshBuilder();
  readonly nodeSets = new Groups();
  readonly elementSets = new Groups();
  /** The ELSET of each *ELEMENT, then the material of each section, which overrides it. */
  readonly blocks: Region[] = [];
  readonly sections: (Omit<Region, 'cells' | 'set'> & { of: Group })[] = [];
  readonly surfaces: Region[] = [];
  private readonly faceCells = new Map<number, ReturnType<typeof faceCell>>();

  setsOf(kind: Kind): Groups {
    return kind === 'node' ? this.nodeSets : this.elementSets;
  }

  /** Adds a face of a solid as a cell, and returns its index. */
  addFace(cell: number, face: number): number {
    const { builder } = this;
    // No solid has eight faces, so each type and face has its own key.
    const key = 8 * builder.types.data[cell] + face;
    const { type, nodes } = this.faceCells.get(key) ?? faceCell(builder.types.data[cell], face);
    this.faceCells.set(key, { type, nodes });
    for (const node of nodes) {
      builder.nodes.push(builder.nodes.data[builder.offsets.data[cell] + node]);
    }
    builder.endCell(type);
    return builder.cellCount - 1;
  }

  finish(): HybridMesh {
    const regions = this.regions();
    this.assignLabels(regions);
    this.addElementSets(regions);
    this.addNodeSets();
    return this.builder.finish();
  }

  /** The groups that give labels. A later one overrides an earlier one. */
  private regions(): Region[] {
    // Where sections name the materials, element blocks stay plain sets, unless a comment numbers them.
    const numbered = this.blocks.some(({ comment }) => comment);
    if (numbered || this.sections.length === 0) return [...this.blocks, ...this.surfaces];
    return [
      ...this.blocks.filter(({ dimension }) => dimension < 3),
      ...this.sections.map((section) => ({ ...section, cells: membersOf(section.of) })),
      ...this.surfaces,
    ];
  }

  /** A region gets the number in its comment, or that of an earlier one of its name, or the next free one. */
  private assignLabels(regions: Region[]): void {
    const { builder } = this;
    const highest = [0, 0, 0, 0];
    for (const { comment } of regions) {
      if (comment) highest[comment.dimension] = Math.max(highest[comment.dimension], comment.label);
    }
    const labels = new Map<string, number>();
    for (const { name, dimension, cells, comment } of regions) {
      const key = `${dimension} ${name.toLowerCase()}`;
      let label = comment?.label ?? labels.get(key);
      if (label === undefined) {
        highest[dimension]++;
        label = highest[dimension];
      }
      labels.set(key, label);
      if (!comment || comment.name) builder.nameLabel(dimension, label, comment?.name ?? name);
      for (const cell of cells) builder.labels.data[cell] = label;
    }
  }

  /** Adds the element sets, but for those that say nothing more than a label does. */
  private addElementSets(regions: Region[]): void {
    const labelled = new Map<Group, number>();
    for (const { set, cells } of regions) {
      if (set) labelled.set(set, (labelled.get(set) ?? 0) + cells.length);
    }
    for (const group of this.elementSets.all()) {
      if (labelled.get(group) === group.members.length) continue;
      if (group.isPartial && group.members.length === 0) continue;
      this.builder.cellSets.push({ name: group.name, indices: distinctMembers(group) });
    }
  }

  /** Adds the node sets, but for those in which our writer repeats a patch for boundary conditions. */
  private addNodeSets(): void {
    const ownPatches = this.surfaces.filter(({ comment }) => comment);
    const repeats = new Set(ownPatches.map(({ name }) => this.nodeSets.find(name)));
    for (const group of this.nodeSets.all()) {
      if (repeats.has(group)) continue;
      this.builder.pointSets.push({ name: group.name, indices: distinctMembers(group) });
    }
  }
}

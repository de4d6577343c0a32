import type { HybridMesh } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { IdMap } from '../id-map.js';
import type { LabelComment } from '../label-comments.js';
import { MeshBuilder } from '../mesh-builder.js';
import { faceCell } from '../solid-faces.js';

/** The whole file, or one instance of a part: each numbers its nodes and elements by itself. */
export interface Scope {
  /** What the names of its sets start with. */
  prefix: string;
  nodes: IdMap;
  elements: IdMap;
}

export function newScope(prefix: string): Scope {
  return { prefix, nodes: new IdMap(), elements: new IdMap() };
}

export interface Group {
  name: string;
  members: Growable<Int32Array>;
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

  /** Adds a face of a solid as a cell, and returns its index. */
  addFace(cell: number, face: number): number {
    const { builder } = this;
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
    const { builder } = this;
    const sections = this.sections.map((section): Region => ({
      ...section,
      cells: membersOf(section.of),
    }));
    // Where sections name the materials, element blocks stay plain sets, unless a comment numbers them.
    const numbered = this.blocks.some(({ comment }) => comment);
    const regions = [
      ...(sections.length > 0 && !numbered
        ? [...this.blocks.filter(({ dimension }) => dimension < 3), ...sections]
        : this.blocks),
      ...this.surfaces,
    ];
    const next = [0, 1, 2, 3].map((dimension) =>
      regions.reduce(
        (most, { comment }) =>
          comment?.dimension === dimension ? Math.max(most, comment.label) : most,
        0,
      ),
    );
    const labels = new Map<string, number>();
    const sizes = new Map<Group, number>();
    for (const { name, dimension, cells, comment, set } of regions) {
      const key = `${dimension} ${name.toLowerCase()}`;
      const label = comment?.label ?? labels.get(key) ?? ++next[dimension];
      labels.set(key, label);
      if (!comment || comment.name) builder.nameLabel(dimension, label, comment?.name ?? name);
      for (const cell of cells) builder.labels.data[cell] = label;
      if (set) sizes.set(set, (sizes.get(set) ?? 0) + cells.length);
    }
    const distinct = (group: Group): Int32Array =>
      membersOf(group)
        .toSorted()
        .filter((member, at, all) => member !== all[at - 1]);
    for (const group of this.elementSets.all()) {
      if (sizes.get(group) !== group.members.length) {
        builder.cellSets.push({ name: group.name, indices: distinct(group) });
      }
    }
    // The writer repeats the nodes of each patch as a set, for boundary conditions.
    const repeats = new Set(
      this.surfaces.filter(({ comment }) => comment).map(({ name }) => this.nodeSets.find(name)),
    );
    for (const group of this.nodeSets.all()) {
      if (!repeats.has(group)) {
        builder.pointSets.push({ name: group.name, indices: distinct(group) });
      }
    }
    return builder.finish();
  }
}

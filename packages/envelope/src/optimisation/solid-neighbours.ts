import { IntList } from '@tetkit/core';
import type { Editor, Star } from '@tetkit/editing';
import { FILLER } from '../insertion/background.js';

/** The neighbours that a vertex has in the solids, each once. A star's link has each about five times, and every target of a collapse asks for them. */
export class SolidNeighbours {
  private readonly list = new IntList();
  private vertex = -1;
  private listedAt = -1;

  /** The list is kept until another vertex is asked for, or the mesh changes. */
  of({ vertex, link }: Star, { mesh, clock }: Editor): IntList {
    const { list } = this;
    if (vertex === this.vertex && clock === this.listedAt) return list;
    this.vertex = vertex;
    this.listedAt = clock;
    list.length = 0;
    const { data, length } = link;
    for (let at = 0; at < length; at += 4) {
      if (mesh.labels[data[at + 3]] <= FILLER) continue;
      for (let k = at; k < at + 3; k++) if (list.indexOf(data[k]) < 0) list.push(data[k]);
    }
    return list;
  }
}

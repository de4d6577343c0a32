import { IntList } from '@tetkit/core';
import { enlarged } from '@tetkit/core/internal';
import type { Star } from '@tetkit/editing';

/** Lists the vertices round a star, each once, without allocating. */
export class Neighbours {
  private readonly found = new IntList();
  /** For each vertex, the number of the last listing that met it. */
  private metIn = new Int32Array(0);
  private listings = 0;

  /** The list holds until the next call. */
  of({ link, editor }: Star): IntList {
    const capacity = editor.mesh.vertexTets.length;
    if (this.metIn.length < capacity) this.metIn = enlarged(this.metIn, capacity);
    const { found, metIn } = this;
    const { data, length } = link;
    const listing = ++this.listings;
    found.length = 0;
    for (let at = 0; at < length; at += 4) {
      for (let k = at; k < at + 3; k++) {
        const v = data[k];
        if (v < 0 || metIn[v] === listing) continue;
        metIn[v] = listing;
        found.push(v);
      }
    }
    return found;
  }
}

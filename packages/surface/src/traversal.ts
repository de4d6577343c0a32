/** More nodes than can wait at once: one for each level, and `buildBvh` makes under 80 levels. */
export const STACK_SIZE = 128;

/**
 * The depth-first walk that queries on a `Bvh` share. The query looks at each node in turn, and
 * descends into those that may hold an answer. A node's second child comes before its first.
 *
 * The two kernels in assembly/ have loops of their own, since they run in WebAssembly. On a surface of 14,000 triangles they
 * find the nearest triangle about 1.7 times as fast as this walk does, and the winding number about 2.5 times.
 *
 * ```ts
 * for (let node = walk.start(); node >= 0; node = walk.next()) {
 *   if (missesBoxOf(node)) continue;
 *   if (children[node] > 0) walk.descend(children[node]);
 *   else visitLeaf(node);
 * }
 * ```
 */
export class Traversal {
  private readonly waiting = new Int32Array(STACK_SIZE);
  /** In a search for what is nearest: the squared distance to each waiting node. */
  private readonly gaps = new Float64Array(STACK_SIZE);
  private count = 0;

  /** Forgets any earlier walk, and returns the root. */
  start(): number {
    this.count = 0;
    return 0;
  }

  /** The next node, or -1 at the end. */
  next(): number {
    return this.count > 0 ? this.waiting[--this.count] : -1;
  }

  /** Makes the two children of a node come next, given the first of them. */
  descend(firstChild: number): void {
    const { waiting, count } = this;
    waiting[count] = firstChild;
    waiting[count + 1] = firstChild + 1;
    this.count = count + 2;
  }

  /** Like {@link descend}, but the nearer child comes first. The gaps are the squared distances to the two. */
  descendNearerFirst(firstChild: number, firstGap: number, secondGap: number): void {
    const { waiting, gaps, count } = this;
    const isSecondNearer = secondGap < firstGap;
    waiting[count] = isSecondNearer ? firstChild : firstChild + 1;
    gaps[count] = isSecondNearer ? firstGap : secondGap;
    waiting[count + 1] = isSecondNearer ? firstChild + 1 : firstChild;
    gaps[count + 1] = isSecondNearer ? secondGap : firstGap;
    this.count = count + 2;
  }

  /** After {@link descendNearerFirst}: the next node whose gap is under a limit, or -1 at the end. */
  nextNearerThan(limit: number): number {
    while (this.count > 0 && this.gaps[this.count - 1] >= limit) this.count--;
    return this.next();
  }
}

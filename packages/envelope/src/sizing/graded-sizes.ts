import { sequence } from '@tetkit/core/internal';
import { buildBvh, type Bvh } from '@tetkit/surface';

/** Points that each ask for a size. */
export interface SizeSources {
  /** x, y, z of each point. */
  points: Float64Array;
  sizes: Float64Array;
}

/**
 * Sources are passed over unless they might lower a size to under this share of it. Nearer to 1 is more exact,
 * but all the sources that are about equally far from a point must then be visited.
 */
const WORTHWHILE = 0.97;

/**
 * The largest size field that meets some sources and grows by at most `grading` over a unit of length: the least,
 * over the sources, of size + grading × distance. A hierarchy of boxes knows the least size in each,
 * so a query visits only those that could lower its answer.
 */
export class GradedSizes {
  private readonly grading: number;
  /** Each source is a triangle with all its corners in one place. */
  private readonly tree: Bvh;
  /** The size of each source, by its place in the hierarchy. */
  private readonly sizes: Float64Array;
  private readonly leastOfNode: Float64Array;

  constructor({ points, sizes }: SizeSources, grading: number) {
    const triangles = sequence(3 * sizes.length).map((corner) => Math.floor(corner / 3));
    this.grading = grading;
    this.tree = buildBvh({ points, triangles });
    this.sizes = Float64Array.from(this.tree.order, (source) => sizes[source]);
    this.leastOfNode = leastOfNodes(this.tree, this.sizes);
  }

  /** Lowers a size at a point to what the sources allow there. */
  limit(size: number, x: number, y: number, z: number): number {
    return this.sizes.length === 0 ? size : this.limitByNode(0, size, x, y, z);
  }

  private limitByNode(node: number, size: number, x: number, y: number, z: number): number {
    const first = this.tree.children[node];
    if (first === 0) return this.limitByLeaf(node, size, x, y, z);
    const firstBound = this.boundOf(first, x, y, z);
    const secondBound = this.boundOf(first + 1, x, y, z);
    // The more promising child goes first, since it often rules the other out.
    const better = firstBound <= secondBound ? first : first + 1;
    const worse = 2 * first + 1 - better;
    if (Math.min(firstBound, secondBound) >= WORTHWHILE * size) return size;
    const lowered = this.limitByNode(better, size, x, y, z);
    if (Math.max(firstBound, secondBound) >= WORTHWHILE * lowered) return lowered;
    return this.limitByNode(worse, lowered, x, y, z);
  }

  private limitByLeaf(node: number, size: number, x: number, y: number, z: number): number {
    const { ranges, corners } = this.tree;
    let least = size;
    for (let place = ranges[2 * node]; place < ranges[2 * node + 1]; place++) {
      const dx = corners[9 * place] - x;
      const dy = corners[9 * place + 1] - y;
      const dz = corners[9 * place + 2] - z;
      const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
      least = Math.min(least, this.sizes[place] + this.grading * distance);
    }
    return least;
  }

  /** No source of a node asks for less than this at a point. */
  private boundOf(node: number, x: number, y: number, z: number): number {
    const { boxes } = this.tree;
    const at = 6 * node;
    const dx = Math.max(boxes[at] - x, 0, x - boxes[at + 3]);
    const dy = Math.max(boxes[at + 1] - y, 0, y - boxes[at + 4]);
    const dz = Math.max(boxes[at + 2] - z, 0, z - boxes[at + 5]);
    return this.leastOfNode[node] + this.grading * Math.sqrt(dx * dx + dy * dy + dz * dz);
  }
}

/** Children come after their parents, so one pass from the end does all nodes. */
function leastOfNodes({ children, ranges }: Bvh, sizes: Float64Array): Float64Array {
  const least = new Float64Array(children.length).fill(Infinity);
  for (let node = children.length - 1; node >= 0; node--) {
    const first = children[node];
    if (first > 0) {
      least[node] = Math.min(least[first], least[first + 1]);
      continue;
    }
    for (let place = ranges[2 * node]; place < ranges[2 * node + 1]; place++) {
      least[node] = Math.min(least[node], sizes[place]);
    }
  }
  return least;
}

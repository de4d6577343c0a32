import { TetkitError, type IntList } from '@tetkit/core';

/**
 * An edit that has been worked out but not made. Rate it, and then commit it, or drop it by doing nothing.
 * To save allocation each operation reuses one proposal, so it holds only until the operation's next one, or the next edit.
 */
export interface Proposal {
  /** The wall faces that would go: three vertices and a tag each. */
  readonly facesBefore: IntList;
  /** The wall faces that would come in their place. */
  readonly facesAfter: IntList;
  /**
   * The worst rating among the tets that the edit would make or move.
   * @param bound - Rating may stop at the first tet that is not above this. Default: none.
   */
  rate: (bound?: number) => number;
  /**
   * Makes the edit, if all its tets are rated above `bound` and the guard agrees. Returns whether it did.
   * @param bound - Default: 0, which keeps the mesh valid.
   */
  commit: (bound?: number) => boolean;
}

/** Throws unless the mesh is as it was when an edit was proposed. */
export function requireFresh(proposedAt: number, now: number): void {
  if (proposedAt === now) return;
  throw new TetkitError(
    'bad-option',
    'the mesh has changed since this edit was proposed; propose it again',
  );
}

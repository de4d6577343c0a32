/** Whole numbers in an array that may be replaced as it grows. */
export interface IntStore {
  /** The numbers. */
  data: Int32Array;
}

/** Writes numbers in such a way that a trial which fails can take them back. */
export interface UndoLog {
  /** Sets `store.data[at]`. */
  write: (store: IntStore, at: number, value: number) => void;
}

/** Writes for good. */
export const NO_UNDO: UndoLog = {
  write(store, at, value) {
    store.data[at] = value;
  },
};

import { addProducts, PADDING } from './dense.js';

/** Some columns of L, with their pivots in place of its unit diagonal. */
export interface Panel {
  /** The places of the rows; the first are those of the columns. */
  rows: Int32Array;
  width: number;
  entries: Float64Array;
}

/** What eliminating a group's unknowns adds to the rest of the matrix: its Schur complement. */
export interface Update {
  /** The places of its rows and columns. */
  rows: Int32Array;
  /** Its lower triangle, row after row. */
  entries: Float64Array;
}

/** The columns that are eliminated together. More put more of the work in `addProducts`, but a panel should fit the cache. */
const PANEL_WIDTH = 48;

/** The dense lower triangle in which one group of unknowns after another is eliminated. */
export class Front {
  /** The places of the rows and columns, rising. */
  private rows: Int32Array = new Int32Array(0);
  private stride = 0;
  private readonly entries: Float64Array;
  /** The row in the front of each place that is in it. */
  private readonly rowOf: Int32Array;
  /** Scratch: the columns of -L D for one panel. */
  private readonly scaled: Float64Array;

  /** Makes room for fronts of up to `widest` rows, in a matrix of `size` unknowns. */
  constructor(widest: number, size: number) {
    const padded = widest + PADDING;
    this.entries = new Float64Array(padded * padded);
    this.scaled = new Float64Array(padded * PANEL_WIDTH);
    this.rowOf = new Int32Array(size);
  }

  /** Starts a front of zeros on the given places. */
  reset(rows: Int32Array): void {
    const stride = rows.length + PADDING;
    this.rows = rows;
    this.stride = stride;
    for (let i = 0; i < rows.length; i++) {
      this.rowOf[rows[i]] = i;
      this.entries.fill(0, i * stride, i * stride + i + 1);
    }
  }

  /** Adds to the entry at two places, of which the row's is not the earlier. */
  addEntry(row: number, column: number, value: number): void {
    this.entries[this.rowOf[row] * this.stride + this.rowOf[column]] += value;
  }

  addUpdate(update: Update): void {
    const { entries, stride, rowOf } = this;
    const targets = update.rows.map((place) => rowOf[place]);
    const added = update.entries;
    let at = 0;
    for (let i = 0; i < targets.length; i++) {
      const row = targets[i] * stride;
      for (let j = 0; j <= i; j++) entries[row + targets[j]] += added[at++];
    }
  }

  /** Eliminates the first `pivots` columns. Returns them, and what is left of the front. */
  eliminate(pivots: number): { panels: Panel[]; update: Update } {
    const panels: Panel[] = [];
    for (let from = 0; from < pivots; from += PANEL_WIDTH) {
      const panel = this.factorPanel(from, Math.min(PANEL_WIDTH, pivots - from));
      this.updateAfter(from, panel);
      panels.push(panel);
    }
    return { panels, update: this.remainder(pivots) };
  }

  /** The `width` columns of L that start at `from`. Leaves those of -L D in `scaled`. */
  private factorPanel(from: number, width: number): Panel {
    const { entries: front, stride, scaled } = this;
    const rows = this.rows.subarray(from);
    const entries = new Float64Array((rows.length + PADDING) * width);
    for (let i = 0; i < rows.length; i++) {
      const source = (from + i) * stride + from;
      const rowI = i * width;
      for (let j = 0; j < width && j <= i; j++) {
        const rowJ = j * width;
        let sum = front[source + j];
        for (let k = 0; k < j; k++) sum += scaled[rowI + k] * entries[rowJ + k];
        scaled[rowI + j] = -sum;
        entries[rowI + j] = j === i ? sum : sum / entries[rowJ + j];
      }
    }
    return { rows, width, entries };
  }

  /** Takes L D Lᵀ of the panel at `from` off the rows and columns after it. */
  private updateAfter(from: number, { rows, width, entries }: Panel): void {
    const { stride } = this;
    const belowPivots = width * width;
    addProducts(
      this.entries,
      (from + width) * (stride + 1),
      stride,
      this.scaled.subarray(belowPivots),
      entries.subarray(belowPivots),
      rows.length - width,
      width,
    );
  }

  /** A copy of the rows and columns from `from` on. */
  private remainder(from: number): Update {
    const { entries: front, stride } = this;
    const rows = this.rows.subarray(from);
    const entries = new Float64Array((rows.length * (rows.length + 1)) / 2);
    let at = 0;
    for (let i = 0; i < rows.length; i++) {
      const source = (from + i) * stride + from;
      for (let j = 0; j <= i; j++) entries[at++] = front[source + j];
    }
    return { rows, entries };
  }
}

import type { ErrorCode } from '@tetkit/core';
import type { CadFormat } from '../formats.js';

/** How far the triangles may be from the faces. */
export interface Tolerance {
  value: number;
  /** Whether the value is a share of the model's diagonal, and not in millimetres. */
  isShare: boolean;
}

/** All that the worker is told. It reads one file, and is then stopped. */
export interface Request {
  /** Open CASCADE, compiled once for all workers. */
  kernel: WebAssembly.Module;
  format: CadFormat;
  bytes: Uint8Array;
  tolerance: Tolerance;
  maxBytes: number;
}

/** A solid, a shell, or the loose faces of a part, placed in the assembly. Each face has points of its own. */
export interface Body {
  /** Its own name, or '' if it has none. */
  name: string;
  /** The name of the part or assembly that holds it. */
  owner: string;
  points: Float64Array;
  triangles: Int32Array;
  /** The face of each triangle, from 0. */
  faces: Int32Array;
  /** The number of faces, with those that got no triangles. */
  faceCount: number;
}

export interface Tessellation {
  bodies: Body[];
  /** The tolerance that was used, in millimetres. */
  deflection: number;
}

export type Reply = { result: Tessellation } | { failure: { code: ErrorCode; message: string } };

export interface WorkerEvents {
  onReply: (reply: Reply) => void;
  onCrash: (message: string) => void;
}

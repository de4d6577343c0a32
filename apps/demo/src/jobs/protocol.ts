import type { Mesh, Progress, TaskOptions, Warning } from '@tetkit/core';
import type { PipelineName } from '../pipelines/catalogue.js';
import type { Row, Settings } from '../pipelines/controls.js';
import type { Scene } from '../scenes/scene.js';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
}

/** A file of the user's. Its name has the folders that were dropped with it. */
export interface Dropped {
  name: string;
  file: File;
}

/** What only a run can tell about a control. */
export interface Limit {
  /** The choices that fit. */
  choices?: string[];
  /** The choices of a menu that has none of its own, with their labels. */
  offered?: Record<string, string>;
  max?: number;
  placeholder?: string;
  /** What a new row of a list starts with. */
  fresh?: Row;
  unused?: boolean;
}

export type Limits = Record<string, Limit | undefined>;

/** A pipeline's work. It may say early which controls fit, so that they are right even if it then fails. */
export type Maker = (
  settings: Settings,
  task: TaskOptions & { onLimits: (limits: Limits) => void },
  files: NamedBytes[],
) => Scene | Promise<Scene>;

export type Request =
  | {
      job: 'run';
      pipeline: PipelineName;
      settings: Settings;
      dropped?: { files: Dropped[]; id: number };
    }
  | { job: 'write'; mesh: Mesh; name: string; format: string };

export type Notice = { progress: Progress } | { limits: Limits };
export type Answer = { warnings: Warning[] } & (
  { scene: Scene } | { file: File } | { error: string }
);

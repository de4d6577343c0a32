import type { Mesh, Progress, TaskOptions } from '@tetkit/core';
import type { PipelineName } from '../pipelines/catalogue.js';
import type { Settings } from '../pipelines/controls.js';
import type { Scene } from '../scenes/scene.js';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
}

/** What only a run can tell about a control: the choices that fit, the highest value, or that it has no use. */
export type Limits = Record<
  string,
  { choices?: string[]; max?: number; unused?: boolean } | undefined
>;

/** A pipeline's work. It may say early which controls fit, so that they are right even if it then fails. */
export type Maker = (
  settings: Settings,
  task: TaskOptions & { onLimits: (limits: Limits) => void },
  files: NamedBytes[],
) => Scene | Promise<Scene>;

export type Request =
  | { job: 'run'; pipeline: PipelineName; settings: Settings; files: File[] }
  | { job: 'write'; mesh: Mesh; name: string };

export type Notice = { progress: Progress } | { limits: Limits };
export type Answer = { warnings: string[] } & (
  { scene: Scene } | { files: NamedBytes[] } | { error: string }
);

import type { TaskOptions, Warning } from '@tetkit/core';

interface Entry {
  key: string;
  value: unknown;
  warnings: Warning[];
}

/** Keeps the last result of each stage, so that a change redoes only the stages from its own on. */
export class Memory {
  private readonly entries = new Map<string, Entry>();

  /** The `key` must say all that the result depends on. A result that is recalled gives its warnings again. */
  async recall<T>(
    stage: string,
    key: string,
    task: TaskOptions,
    make: (task: TaskOptions) => T | Promise<T>,
  ): Promise<T> {
    const known = [...this.entries.values()].find((entry) => entry.key === key);
    if (known) {
      for (const warning of known.warnings) task.onWarning?.(warning);
      return known.value as T;
    }
    this.entries.delete(stage);
    const warnings: Warning[] = [];
    function onWarning(warning: Warning): void {
      warnings.push(warning);
      task.onWarning?.(warning);
    }
    task.onProgress?.({ stage, fraction: 0 });
    const value = await make({ onProgress: task.onProgress, onWarning });
    this.entries.set(stage, { key, value, warnings });
    return value;
  }
}

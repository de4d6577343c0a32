import type { TaskOptions, WithLengths } from '@tetkit/core';
import type { Indicators } from '@tetkit/fields';
import type { PoolOptions } from '@tetkit/workers';
import { cleaveOnPool, type CleavedMesh, type CleaveOptions } from './cleave.js';

/** A call of cleaving, as data that can be sent to a worker. */
export interface CleavingCall {
  indicators: Indicators;
  options: WithLengths<CleaveOptions & PoolOptions>;
}

export function runCall(
  { indicators, options }: CleavingCall,
  task: TaskOptions,
): Promise<CleavedMesh> {
  return cleaveOnPool(indicators, { ...options, ...task });
}

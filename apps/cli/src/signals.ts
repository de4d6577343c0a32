const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Has a signal that ends the process run `cleanUp` first. The process still dies of the signal, so
 * that a shell sees why. Returns the function that stops listening.
 */
export function cleanUpOnSignal(cleanUp: () => void): () => void {
  function stopListening(): void {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  function interrupt(signal: NodeJS.Signals): void {
    cleanUp();
    stopListening();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, interrupt);
  return stopListening;
}

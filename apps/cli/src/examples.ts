import type { Command } from 'commander';

/**
 * Ends a command's help with examples, each a line under what it does. Their files are those of
 * docs/examples, or are made by an earlier line, and a test runs them all.
 */
export function addExamples(command: Command, examples: Record<string, string>): void {
  const entries = Object.entries(examples).map(([does, line]) => `  # ${does}\n  tetkit ${line}`);
  command.addHelpText('after', `\nExamples:\n${entries.join('\n\n')}`);
}

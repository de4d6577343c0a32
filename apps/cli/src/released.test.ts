import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { processHost } from '../dist/host.js';
import { buildProgram } from '../dist/program.js';
import { Run } from '../dist/run.js';
import { ROOT, words } from './cli.fixture.js';

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));

/**
 * What has been released, and so must stay: the names that each package exports at run time, and
 * the flags and choices of each command. Add to it at a release; never take from it.
 */
const RELEASED = readJson('apps/cli/src/released.json');

/** The flags of a command, each choice of a flag as `--flag=choice`, and the choices of its arguments. */
function offeredBy({ options, registeredArguments }) {
  const ofFlag = ({ short, long, argChoices = [] }) => [
    short,
    long,
    ...argChoices.map((choice) => `${long}=${choice}`),
  ];
  const ofArgument = ({ argChoices = [] }) => argChoices;
  return [...options.flatMap(ofFlag), ...registeredArguments.flatMap(ofArgument)];
}

const missingFrom = (offered, released) =>
  words(released).filter((name) => name && !offered.includes(name));

test.each(Object.keys(RELEASED.packages))(
  '%s exports every name that was released',
  async (name) => {
    const entry = readJson(`packages/${name}/package.json`).exports['.'].default;
    const module = await import(pathToFileURL(join(ROOT, 'packages', name, entry)).href);
    expect(missingFrom(Object.keys(module), RELEASED.packages[name])).toEqual([]);
  },
);

test.each(Object.keys(RELEASED.commands))('%s takes every flag that was released', async (line) => {
  let command = await buildProgram(new Run(processHost()));
  for (const name of words(line).slice(1)) {
    command = command.commands.find((other) => other.name() === name);
    expect(command, name).toBeDefined();
  }
  expect(missingFrom(offeredBy(command), RELEASED.commands[line])).toEqual([]);
});

import { readFileSync } from 'node:fs';

/** The contents of a page's fenced blocks in one language. */
function blocksOf(page, language) {
  return [...page.matchAll(/^```(\w*)\n(.*?)^```/gms)]
    .filter(([, name]) => name === language)
    .map(([, , contents]) => contents);
}

/** What a program must print: the comment after each `console.log(…);` that starts a line. */
export function promisedOutput(code) {
  const comments = code.matchAll(/^console\.log\(.*\); \/\/ (.*\n)/gm);
  return Array.from(comments, ([, line]) => line).join('');
}

/** The arguments of each `tetkit` command in a block of shell. Only double quotes are understood. */
function commandsIn(block) {
  const lines = block.replaceAll('\\\n', '').split('\n');
  return lines
    .filter((line) => line.startsWith('tetkit '))
    .map((line) => line.match(/"[^"]*"|\S+/g).slice(1))
    .map((words) => words.map((word) => word.replaceAll('"', '')));
}

/** The blocks that follow a comment such as `<!-- from python/heat.py -->`, which names a file in docs/examples. */
function excerptsIn(page) {
  const blocks = page.matchAll(/^<!-- from (\S+) -->\n+```\w*\n(.*?)^```/gms);
  return Array.from(blocks, ([, file, text]) => ({ file, text }));
}

/** The TypeScript programs of a Markdown page, each with what it must print, its `tetkit` commands, and its excerpts of files. */
export function examplesOf(path) {
  const page = readFileSync(path, 'utf8');
  return {
    programs: blocksOf(page, 'ts').map((code) => ({ code, output: promisedOutput(code) })),
    commands: blocksOf(page, 'sh').flatMap(commandsIn),
    excerpts: excerptsIn(page),
  };
}

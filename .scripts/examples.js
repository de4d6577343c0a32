import { readFileSync } from 'node:fs';

/** The TypeScript programs of a Markdown page, each with what it must print, and its `tetkit` commands. */
export function examplesOf(path) {
  const blocks = [...readFileSync(path, 'utf8').matchAll(/^```(\w*)\n(.*?)^```/gms)];
  const inLanguage = (language) =>
    blocks.filter((block) => block[1] === language).map((block) => block[2]);
  return {
    programs: inLanguage('ts').map((code) => ({
      code,
      output: [...code.matchAll(/^console\.log\(.*\); \/\/ (.*\n)/gm)]
        .map((match) => match[1])
        .join(''),
    })),
    commands: inLanguage('sh')
      .flatMap((block) => block.replaceAll('\\\n', '').split('\n'))
      .filter((line) => line.startsWith('tetkit '))
      .map((line) =>
        line
          .match(/"[^"]*"|\S+/g)
          .slice(1)
          .map((word) => word.replaceAll('"', '')),
      ),
  };
}

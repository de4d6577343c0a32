/** Flags by their names in camel case. A list repeats its flag; what is false or undefined is left out. */
export type Flags = Record<string, string | number | boolean | string[] | undefined>;

/** The longest line of a command, unless one flag is longer. */
const LINE_LENGTH = 58;

/** A word as a POSIX shell must be given it. */
export function quoted(word: string): string {
  return /^[\w%+,./:@-][\w%+,./:=@-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A path that starts with a dash would be taken for a flag. */
const pathWord = (path: string): string => quoted(path.startsWith('-') ? `./${path}` : path);

function flagWords(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([key, value]) => {
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === undefined || value === false) return [];
    if (value === true) return [flag];
    return [value]
      .flat()
      .map(String)
      .map((text) => flag + (text.startsWith('-') ? '=' : ' ') + quoted(text));
  });
}

/** One call of the command line, on as many lines as it needs. */
export function commandLine(verb: string, inputs: string[], flags: Flags, output?: string): string {
  const words = [...inputs.map(pathWord), ...flagWords(flags)];
  if (output !== undefined) words.push(`-o ${pathWord(output)}`);
  const lines = [`tetkit ${verb}`];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length < LINE_LENGTH) {
      lines[lines.length - 1] += ` ${word}`;
    } else {
      lines.push(`  ${word}`);
    }
  }
  return lines.join(' \\\n');
}

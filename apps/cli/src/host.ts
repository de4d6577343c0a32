/** Where text goes. A terminal also has `isTTY` and its width. */
export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

/** What a command line takes from its surroundings, apart from its arguments. */
export interface Host {
  /** The folder in which relative paths start. Default: the working folder of this process. */
  folder?: string;
  env: Record<string, string | undefined>;
  stdout: Output;
  stderr: Output;
}

/** The surroundings of this process. */
export function processHost(): Host {
  return { env: process.env, stdout: process.stdout, stderr: process.stderr };
}

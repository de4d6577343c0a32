import { METHODS, methodsTaking, type MesherOptions, type Method } from '@tetkit/mesher';
import { Help, type Command, type Option } from 'commander';

/** The flags of `mesh` whose option has another name. `--compression` is about the file, and is no option of the mesher. */
const OPTION_OF_FLAG: Record<string, keyof MesherOptions | undefined> = {
  sizingMesh: 'sizing',
  keep: 'keepSheets',
  keepPatch: 'keepPatches',
  seed: 'seeds',
  cuboid: 'cuboids',
  fit: 'compression',
  compression: undefined,
};

function methodsOf(flag: Option): readonly Method[] {
  const name = flag.attributeName();
  const option = name in OPTION_OF_FLAG ? OPTION_OF_FLAG[name] : (name as keyof MesherOptions);
  return option ? methodsTaking(option) : METHODS;
}

/** Has the help name the methods under each flag that is not for all. The library is asked, so the two cannot disagree. */
export function showMethodsInHelp(command: Command): void {
  const plain = new Help();
  command.configureHelp({
    optionDescription(flag) {
      const methods = methodsOf(flag);
      const description = plain.optionDescription(flag);
      if (methods.length === METHODS.length) return description;
      return `${description}\n[${methods.join(', ')}]`;
    },
  });
}

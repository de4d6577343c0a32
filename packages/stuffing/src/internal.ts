// The program, as an entry of its own. Node's workers load it from joined modules, which is quicker than from the single ones.
export { program } from './program.js';

import { serve } from '@tetkit/workers';
import { program } from './program.js';

serve(program);

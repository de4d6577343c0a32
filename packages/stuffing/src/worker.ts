import { program } from '#program';
import { serve } from '@tetkit/workers';

serve(program);

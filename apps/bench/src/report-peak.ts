// Loaded with `--import` into a command whose memory is measured.
import { peakBytes } from './peak-memory.js';

process.on('exit', () => console.error('peak', peakBytes()));

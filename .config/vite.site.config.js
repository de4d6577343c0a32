// `npm run site` serves docs/site with this. The demo's headers let it use every core.
import { fileURLToPath } from 'node:url';
import demo from '../apps/demo/vite.config.js';

export default {
  root: fileURLToPath(new URL('../docs', import.meta.url)),
  appType: 'mpa',
  build: { outDir: 'site' },
  preview: demo.preview,
};

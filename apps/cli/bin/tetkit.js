#!/usr/bin/env node
import { main } from '../dist/main.node.js';

process.exitCode = await main(process.argv);

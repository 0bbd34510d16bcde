#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { main } from '../dist/cli.js';

// Only the hottest code repays the optimising compiler, which takes its time from the rendering threads.
if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=1500000');

process.exitCode = await main(process.argv.slice(2));

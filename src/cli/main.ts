#!/usr/bin/env node
import { isMainThread, workerData } from 'node:worker_threads';
import { supervise, type Handover } from './supervisor.js';

// A reader that stops early, such as head, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`orthoframe: ${error.message}\n`);
  process.exitCode = 1;
});

const LONG_COMMANDS = ['solve', 'pack', 'thomson', 'states', 'sweep', 'worker'];
const argv = isMainThread ? process.argv.slice(2) : (workerData as Handover).argv;

if (isMainThread && LONG_COMMANDS.includes(argv[0])) supervise(new URL(import.meta.url), argv);
else await (await import('./program.js')).runProgram(argv);

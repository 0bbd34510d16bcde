#!/usr/bin/env node
// CommonJS, because it starts a good deal sooner than a module.
require('node:module').enableCompileCache?.();
require(process.argv[2] === 'build' ? '../dist/build.cjs' : '../dist/cli.cjs')
  .main(process.argv.slice(2))
  .then((status) => {
    process.exitCode = status;
    // Once nothing is left to do, freeing the heap piece by piece would only keep the user waiting.
    process.once('beforeExit', () => process.exit());
  });

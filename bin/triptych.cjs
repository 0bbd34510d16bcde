#!/usr/bin/env node
// CommonJS, because it starts a good deal sooner than a module.
require('node:module').enableCompileCache?.();
require('../dist/cli.cjs')
  .main(process.argv.slice(2))
  .then((status) => {
    process.exitCode = status;
  });

// Where each further thread of a large build starts.
require('../dist/build.cjs').assistBuild();

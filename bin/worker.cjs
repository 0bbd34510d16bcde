// Where each further thread of a large build starts.
require('../dist/start.cjs').loadBundle().assistBuild();

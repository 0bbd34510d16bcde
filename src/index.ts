export { type BuildOptions, type BuildResult, build } from './build/build.ts';
export type * from './config/types.ts';
export { defineSite } from './config/types.ts';
export type { Words } from './markup/body.ts';
export { type Problem, SiteError } from './problems.ts';
export type * from './render/context.ts';

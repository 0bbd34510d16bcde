import { whileBuilt } from '../../src/build/write-site.ts';
import { loadSite } from '../../src/load/load-site.ts';
import { post } from './site.ts';

export const workOf = async ({ root }) => whileBuilt(await loadSite({ root }), {}, ({ work }) => work);

export const manyPosts = (count) =>
  Array.from({ length: count }, (_, n) => post(`p${n}`, { summary: 'S', tags: [`t${n % 5}`] }));

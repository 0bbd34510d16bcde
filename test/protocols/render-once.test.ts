import { expect, test } from 'vitest';
import { renderingOnce } from '../../src/protocols/common/render-once.ts';

test('a rendering is used again only where its links and options are the same', () => {
  let count = 0;
  const render = renderingOnce((_, { resolve, linksBefore = 0 }) => `${resolve('a.md')} ${linksBefore} #${++count}`);
  const [document, asked] = [{}, []];
  const at = (address, more) =>
    render(document, { resolve: (url) => asked.push(url) && address, embeddedAs: '', ...more });
  expect([at('a'), at('a', { path: 'feed' })]).toEqual(['a 0 #1', 'a 0 #1']);
  expect(asked).toEqual(['a.md', 'a.md']);
  expect([at('../a'), at('a', { linksBefore: 2 })]).toEqual(['../a 0 #2', 'a 2 #3']);
});

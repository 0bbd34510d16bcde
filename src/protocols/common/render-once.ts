import { memoize } from '../../base/memoize.ts';
import type { Document } from '../../document/document.ts';
import type { BodyContext } from './protocol.ts';

type Render = (document: Document, context: BodyContext) => string;

const MOST_KEPT = 4;

interface Rendering {
  options: string;
  links: { url: string; isBare: boolean | undefined; address: string | undefined }[];
  text: string;
}

/**
 * A post stands on its own page and in several feeds, and mostly reads the same in each. So a rendering is used again
 * wherever every link leads to the same address. `optionOf` gives what `render` takes from `path` or `embeddedAs`.
 */
export function renderingOnce(render: Render, optionOf: (context: BodyContext) => unknown = () => 0): Render {
  const renderings = new WeakMap<Document, Rendering[]>();
  return (document, context) => {
    const { resolve, isAside = false, linksBefore = 0 } = context;
    // Most texts stand only on their own pages, and keeping those would only fill the memory.
    if (context.embeddedAs === undefined && !renderings.has(document)) return render(document, context);
    const options = JSON.stringify([optionOf(context), isAside, linksBefore]);
    const earlier = memoize(renderings, document, () => []);
    // Resolving the links again also notes them in the trace of the new page's job.
    const same = earlier.find(
      (one) =>
        one.options === options && one.links.every(({ url, isBare, address }) => resolve(url, isBare) === address),
    );
    if (same) return same.text;
    const links: Rendering['links'] = [];
    const text = render(document, {
      ...context,
      resolve(url, isBare) {
        const address = resolve(url, isBare);
        links.push({ url, isBare, address });
        return address;
      },
    });
    // A footer is on every page, so only the latest few are kept.
    earlier.push({ options, links, text });
    if (earlier.length > MOST_KEPT) earlier.shift();
    return text;
  };
}

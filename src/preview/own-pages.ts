// What the preview adds to the website: the side-by-side page, and reloading after each build.

import type { ServerResponse } from 'node:http';
import { PACKAGE_ROOT } from '../base/package.ts';
import { formatProblem } from '../base/problems.ts';
import { decodePath } from '../base/text/urls.ts';
import { sendFile, sendPage } from '../protocols/common/http.ts';
import type { ServerOptions } from '../protocols/common/tools.ts';
import { TREES } from '../site/config/trees.ts';
import { OWN_PATH, ownPage, panel, sideBySide } from './panels.ts';
import type { PreviewState, Status } from './state.ts';

const ASSETS = ['live.js', 'panels.css'];

function sendEvents(response: ServerResponse, state: PreviewState, follow: boolean): void {
  const send = ({ errors, edited, ...rest }: Status): void => {
    const event = { ...rest, error: errors.map(formatProblem).join('\n'), edited: follow ? edited : undefined };
    response.write(`retry: 500\ndata: ${JSON.stringify(event)}\n\n`);
  };
  response.writeHead(200, { 'content-type': 'text/event-stream' }).on('close', () => state.off('change', send));
  state.on('change', send);
  send({ ...state.status, edited: undefined, only: undefined });
}

/** With `follow`, the browser is sent to the entry that was saved. */
export function ownPages(
  state: PreviewState,
  follow: boolean,
): Pick<ServerOptions, 'answerOwnPage' | 'withLiveReload'> {
  state.setMaxListeners(0);

  function withLiveReload(html: string): string {
    const script = `<script src="${OWN_PATH}live.js" data-version="${state.status.version}"></script>`;
    const end = html.lastIndexOf('</body>');
    return end === -1 ? html + script : html.slice(0, end) + script + html.slice(end);
  }

  async function answer(name: string, query: URLSearchParams, response: ServerResponse): Promise<void> {
    const send = (status: number, html: string): void => sendPage(response, status, withLiveReload(html));
    if (name === 'events') return sendEvents(response, state, follow);
    if (ASSETS.includes(name)) return sendFile(response, `${PACKAGE_ROOT}assets/preview/${name}`);
    if (!state.isBuilt) return send(503, ownPage('Not built yet', 'gemini', '<p>The site has not been built yet.</p>'));
    if (name === '') return send(200, sideBySide(query, state));
    const tree = TREES.find((one) => name.startsWith(`${one}/`));
    const found = tree && state.find(tree, name.slice(tree.length + 1));
    if (!found) return send(404, ownPage('Not found', 'gemini', '<p>Not found.</p>'));
    const html = panel(found, state);
    return html === undefined ? sendFile(response, found.onDisk) : send(200, html);
  }

  return {
    withLiveReload,
    answerOwnPage({ pathname, searchParams }, response) {
      if (pathname.startsWith(OWN_PATH))
        return answer(decodePath(pathname.slice(OWN_PATH.length)), searchParams, response);
      const standsIn = !state.isBuilt || (pathname === '/' && !state.protocols.some(({ tree }) => tree === 'html'));
      return standsIn ? answer('', searchParams, response) : undefined;
    },
  };
}

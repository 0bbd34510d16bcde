import { readFileSync } from 'node:fs';
import { escapeMarkup } from '../../base/text/clean.ts';
import { decodePath } from '../../base/text/urls.ts';
import type { GemtextLine } from '../../document/gemtext.ts';
import { gemtextLines } from '../../document/gemtext.ts';
import type { FoundLinks, LinkVerdict, PanelLink, ProtocolTools, ServedFile } from '../common/tools.ts';
import { linksByLine } from '../common/tools.ts';
import { certificateFor } from './certificate.ts';
import { askGemini, requestGemini } from './client.ts';
import { geminiServer } from './server.ts';

function lineAsHtml(line: GemtextLine, link: PanelLink): string {
  const text = escapeMarkup(line.text);
  if (line.kind === 'link') return `<p class="link">${link(line.url, line.text || line.url)}</p>`;
  if (line.kind === 'heading') return `<h${line.depth}>${text}</h${line.depth}>`;
  if (line.kind === 'open') return `<pre title="${text}">`;
  if (line.kind === 'close') return '</pre>';
  return line.kind === 'preformatted' ? `${text}\n` : `<p class="${line.kind}">${text || '<br>'}</p>`;
}

async function tryLink(url: URL, signal: AbortSignal): Promise<LinkVerdict> {
  const status = await askGemini(url, signal);
  if (/^[1236]/.test(status)) return undefined;
  return {
    severity: status.startsWith('5') ? 'error' : 'warning',
    message: status ? `answers ${status}` : 'gives no Gemini reply',
  };
}

function panelOf({ path, onDisk }: ServedFile, link: PanelLink): string | undefined {
  if (!path.endsWith('.gmi')) return undefined;
  return gemtextLines(readFileSync(onDisk, 'utf8'))
    .map((line) => lineAsHtml(line, link))
    .join('');
}

const readGemtext = (text: string): FoundLinks =>
  linksByLine(gemtextLines(text).map((line) => (line.kind === 'link' ? line.url : undefined)));

export const geminiTools: ProtocolTools = {
  tree: 'gemini',
  schemes: ['gemini'],
  preview: {
    label: 'Gemini',
    portFlag: 'gemini-port',
    usualPort: 1965,
    urlAt: (authority) => `gemini://${authority}/`,
    createServer: async ({ site, host, root }) => geminiServer(site, await certificateFor(host, root)),
    panelOf,
  },
  readerFor: (path) => (path.endsWith('.gmi') ? readGemtext : undefined),
  limitPassedBy(url, isOwn) {
    if (Buffer.byteLength(url) > 1024) return "is longer than Gemini's 1,024 bytes";
    return isOwn && decodePath(url).includes('..') ? 'holds "..", which Gemini servers refuse' : undefined;
  },
  tryLink,
  live: {
    request: requestGemini,
    otherIndex: 'an index file of another name',
    fixes: {
      index: "Set gemini.extraIndex to the name that it wants, such as 'index.gemini'.",
      manifest: `To hide it in Molly Brown, add [CertificateZones] to its settings, and below that '/\\.triptych-' = [].`,
    },
  },
};

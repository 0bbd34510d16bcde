import { schemeOf } from '../base/text/urls.ts';
import type { Tree } from '../site/config/trees.ts';
import type { ProtocolTools } from './common/tools.ts';
import { geminiTools } from './gemini/tools.ts';
import { gopherTools } from './gopher/tools.ts';
import { htmlTools } from './html/tools.ts';

const BY_TREE: Record<Tree, ProtocolTools> = { html: htmlTools, gemini: geminiTools, gopher: gopherTools };

export const PROTOCOL_TOOLS: ProtocolTools[] = Object.values(BY_TREE);

export function toolsForUrl(url: string): ProtocolTools | undefined {
  return PROTOCOL_TOOLS.find(({ schemes }) => schemes.includes(schemeOf(url) ?? ''));
}

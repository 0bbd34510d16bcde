import { schemeOf } from '../base/text/urls.ts';
import type { ProtocolTools } from './common/tools.ts';
import { geminiTools } from './gemini/tools.ts';
import { gopherTools } from './gopher/tools.ts';
import { htmlTools } from './html/tools.ts';

export const PROTOCOL_TOOLS: ProtocolTools[] = [htmlTools, geminiTools, gopherTools];

export function toolsForUrl(url: string): ProtocolTools | undefined {
  return PROTOCOL_TOOLS.find(({ schemes }) => schemes.includes(schemeOf(url) ?? ''));
}

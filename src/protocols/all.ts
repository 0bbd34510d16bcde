import type { Settings } from '../config/settings-schema.ts';
import { geminiProtocol } from './gemini/protocol.ts';
import { gopherProtocol } from './gopher/protocol.ts';
import { htmlProtocol } from './html/protocol.ts';
import { fileAt, type Protocol } from './protocol.ts';

function withPermalinks(protocol: Protocol): Protocol {
  const pathOf: Protocol['pathOf'] = (place) => {
    const chosen = place.kind === 'entry' ? place.entry.permalink?.[protocol.tree] : undefined;
    return chosen === undefined ? protocol.pathOf(place) : fileAt(chosen, protocol);
  };
  return { ...protocol, pathOf };
}

/** The protocols that a site publishes to. A link to what its own tree lacks leads to the first that has it. */
export function protocolsOf(settings: Settings): Protocol[] {
  return [htmlProtocol, geminiProtocol, gopherProtocol].flatMap((create) => create(settings) ?? []).map(withPermalinks);
}

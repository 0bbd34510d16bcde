import type { Claim } from '../render/links/address-book.ts';

/** Of two that want one address, the earlier in this list gets it. */
export const RANKS = ['fixed page', 'text', 'page', 'old feed', 'draft', 'linked file', 'file', 'unused file'] as const;

/** Something in the new site that needs addresses. */
export interface Contender extends Claim {
  rank: (typeof RANKS)[number];
  /** Changes the draft site so that it no longer asks for this one, and reports that. */
  giveWay(output: Claim['outputs'][number], rival: string): void;
}

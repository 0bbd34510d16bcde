// Builds the new site in memory, to learn what is wrong with it and which old addresses it answers.
import { type Problem, SiteError } from '../base/problems.ts';
import { check } from '../check/check.ts';
import { loadSite } from '../load/load-site.ts';
import { createRenderer, type Renderer } from '../render/renderer.ts';
import { renderInMemory } from '../render/run-jobs.ts';
import type { OldOutput } from './old-output.ts';
import type { Coverage } from './report.ts';

function coverageOf(old: OldOutput, written: Map<string, string>, { site, protocols }: Renderer): Coverage {
  const web = protocols.find(({ tree }) => tree === 'html');
  const ids = new Set(
    site.posts.map((entry) => entry.feedId?.html ?? web?.absoluteUrl(web.pathOf({ kind: 'entry', entry }))),
  );
  const oldIds = new Set([...old.feeds.values()].flatMap(({ entries }) => entries.map(({ id }) => id)));
  // Feed readers ignore a "moved" page, so an old feed's address must still be a feed.
  const answers = (path: string): boolean => (old.feeds.has(path) ? written.get(path) === 'feed' : written.has(path));
  return {
    addresses: old.files.size,
    unanswered: [...old.files.keys()].filter((path) => !answers(path)),
    feedIds: oldIds.size,
    lostFeedIds: [...oldIds].filter((id) => !ids.has(id)),
  };
}

/** `checksAnchors` also finds those that the old generator spelled another way. */
export async function trialBuild(
  root: string,
  old: OldOutput | undefined,
  checksAnchors: boolean,
): Promise<{ problems: Problem[]; coverage?: Coverage }> {
  try {
    const renderer = createRenderer(await loadSite({ root, readOnly: true }));
    const written = new Map<string, string>();
    const ofBuild = await renderInMemory(
      renderer,
      false,
      ({ tree, path, role }) => void (tree === 'html' && written.set(path, role)),
    );
    const anchors = checksAnchors ? (await check({ root })).filter(({ message }) => message.includes('no anchor')) : [];
    const problems = [...ofBuild, ...anchors.map((problem): Problem => ({ ...problem, severity: 'warning' }))];
    return { problems, coverage: old && coverageOf(old, written, renderer) };
  } catch (error) {
    if (error instanceof SiteError) return { problems: error.problems };
    throw error;
  }
}

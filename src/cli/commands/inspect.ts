import { fail, withoutDoubt } from '../../base/problems.ts';
import { suggestion } from '../../base/text/suggest.ts';
import { countWords } from '../../document/word-count.ts';
import { loadSite } from '../../load/load-site.ts';
import type { Job } from '../../render/jobs/job.ts';
import { createRenderer } from '../../render/renderer.ts';
import { entryInfo } from '../../site/plugins/info.ts';
import { say } from '../terminal/print.ts';
import type { Run } from './command.ts';

const filesOf = (jobs: Job[]): string[] =>
  jobs.flatMap(({ outputs }) => outputs.map(({ tree, path }) => `${tree}/${path}`));

export const runInspect: Run = async ({ operands: [id], has, value }) => {
  const site = await loadSite({ root: value('root'), drafts: has('drafts') || id !== undefined, readOnly: true });
  const renderer = createRenderer(site);
  const { settings, posts, pages } = site;
  const print = (found: object): number => {
    say(JSON.stringify(found, (_, item: unknown) => (typeof item === 'function' ? '(a function)' : item), 2));
    return 0;
  };
  if (id === undefined) {
    const tags = Object.fromEntries([...site.tags].map(([{ name }, tagged]) => [name, tagged.length]));
    return print({
      settings,
      posts: posts.map(entryInfo),
      pages: pages.map(entryInfo),
      tags,
      data: site.data.view(),
      outputs: filesOf(renderer.jobs).sort(),
    });
  }
  const entry =
    site.entryById(id) ??
    fail(`no entry has the id "${id}"`, {
      fix: suggestion(
        id,
        [...posts, ...pages].map((other) => other.id),
      ),
    });
  const job = renderer.jobs.find(({ source }) => source === entry.source) as Job;
  const { attachments, problems } = await renderer.run(job, () => {});
  const { kind, updated, draft, template, translations, redirectFrom } = entry;
  const wordCount = countWords(renderer.documents.load(entry).documentFor(entry.trees[0] ?? 'html'));
  const linkedFiles = attachments.map(({ tree, path }) => `${tree}/${path}`);
  return print({
    kind,
    ...entryInfo(entry),
    updated: updated?.day,
    draft,
    template,
    translations,
    redirectFrom,
    wordCount,
    outputs: filesOf([job]),
    linkedFiles,
    problems: problems.map(withoutDoubt),
  });
};

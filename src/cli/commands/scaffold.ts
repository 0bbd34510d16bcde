// The commands that create or change a site's own files.
import { resolve } from 'node:path';
import { copyTemplates, init } from '../../scaffold/init.ts';
import { newEntry } from '../../scaffold/new-entry.ts';
import { releaseFrom } from '../../scaffold/release.ts';
import { upgrade } from '../../scaffold/upgrade.ts';
import { configFileIn } from '../../site/config/evaluate.ts';
import { say, showKept } from '../terminal/print.ts';
import { type Run, UsageError } from './command.ts';

export const runInit: Run = async ({ operands: [folder = '.'], value }) => {
  const kept = init(resolve(value('root') ?? '.', folder), await releaseFrom(value('use')), value('template'));
  showKept(kept);
  if (kept.includes('package.json')) say('To add Triptych to that package.json, run `triptych upgrade` there.');
  say(`Started a site in ${folder}. To see it, run \`make serve\` there.`);
  return 0;
};

export const runNew: Run = async ({ operands: [title = ''], has, value }) => {
  const [page, date] = [has('page'), value('date')];
  const tags = value('tags')
    ?.split(',')
    .map((tag) => tag.trim())
    .filter(Boolean);
  if (page && (date || tags)) throw new UsageError('a page has no date and no tags');
  if (page && has('note')) throw new UsageError('a note is a post, so it cannot be a page');
  const { file, toPaste, isDiscovered } = await newEntry({
    root: value('root'),
    title,
    id: value('id'),
    date,
    tags,
    page,
    note: has('note'),
    draft: has('draft'),
    gemtext: has('gemtext'),
  });
  if (isDiscovered) say(`Created ${file}.`);
  else if (!toPaste) say(`Created ${file}, and listed it in data/articles.ts.`);
  else
    say(
      `Created ${file}. data/articles.ts could not be edited safely, so add this to its ${page ? 'pages' : 'posts'}:\n\n${toPaste}`,
    );
  return 0;
};

export const runTemplates: Run = async ({ operands, value }) => {
  const root = resolve(value('root') ?? '.');
  configFileIn(root);
  const { copied, kept } = copyTemplates(root, operands);
  showKept(kept);
  for (const name of copied) say(`Created ${name}`);
  return 0;
};

export const runUpgrade: Run = async ({ value }) => {
  const dependency = await upgrade(resolve(value('root') ?? '.'), value('use'));
  say(`This site now uses ${dependency.replace(/^file:/, '')}. The next \`make\` installs it.`);
  return 0;
};

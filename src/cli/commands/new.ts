import { newEntry } from '../../scaffold/new-entry.ts';
import { say } from '../terminal/print.ts';
import { type Run, UsageError } from './command.ts';

export const run: Run = async ({ operands: [title = ''], has, value }) => {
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

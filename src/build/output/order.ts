import type { Role } from '../../render/jobs/job.ts';

// New pages go before changed ones, because a changed page may link to a new one,
// while nothing that is live links to a new page yet.
const STEPS = [
  'new asset',
  'changed asset',
  'new entry',
  'new index',
  'new feed',
  'changed entry',
  'changed index',
  'moved',
  'home',
  'changed feed',
];

/** Groups files into steps. If each step is done before the next starts, no reader meets a link to a missing file. */
export function inSafeOrder<File extends { role: Role }>(files: File[], isNew: (file: File) => boolean): File[][] {
  const steps = STEPS.map((): File[] => []);
  for (const file of files) {
    const step = Math.max(STEPS.indexOf(file.role), STEPS.indexOf(`${isNew(file) ? 'new' : 'changed'} ${file.role}`));
    steps[step]?.push(file);
  }
  return steps.filter((step) => step.length > 0);
}

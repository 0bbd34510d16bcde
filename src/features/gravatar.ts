import { hash } from 'node:crypto';
import type { Plugin } from '../plugins/types.ts';

export const gravatar: Plugin = {
  name: 'Gravatar',
  helpers: {
    gravatar: (email: string, size = 80) =>
      `https://gravatar.com/avatar/${hash('sha256', email.trim().toLowerCase())}?s=${size}`,
  },
};

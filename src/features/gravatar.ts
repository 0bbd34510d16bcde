import { hash } from 'node:crypto';
import type { Plugin } from '../site/config/plugin-types.ts';

export const gravatar: Plugin = {
  name: 'Gravatar',
  helpers: {
    gravatar: (email: string, size = 80) =>
      `https://gravatar.com/avatar/${hash('sha256', email.trim().toLowerCase())}?s=${size}`,
  },
};

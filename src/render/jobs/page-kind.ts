// Apart from job.ts, because this type is public and must not depend on @types/node.
export type PageKind = 'post' | 'page' | 'home' | 'archive' | 'tag' | 'tags' | 'not-found' | 'moved';

// Apart from job.ts, because this type is public and must not need Node's.
export type PageKind = 'post' | 'page' | 'home' | 'archive' | 'tag' | 'tags' | 'not-found' | 'moved';

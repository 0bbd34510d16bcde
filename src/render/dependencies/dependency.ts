/** Something that a job can look up as it runs, and whose change would make the job's files out of date. */
export type Dependency =
  | { on: 'posts' | 'pages' | 'dataFileNames' | 'staticFileNames' }
  | { on: 'entry' | 'backlinks'; id: string }
  | { on: 'entriesNamed' | 'filesNamed' | 'dataFile' | 'series'; name: string }
  | { on: 'file'; path: string }
  | LinkDependency
  /** While this stays the same, so does where every link leads. */
  | { on: 'allLinks' }
  /** Whatever the user's code may read from outside the site. It is never the same twice. */
  | { on: 'outsideWorld' };

/** Where a link leads. `from` is the text that holds it, and is unset for a template. */
export interface LinkDependency {
  on: 'link';
  path: string;
  from: string | undefined;
}

/** A dependency as one build found it. `version` is a short text that differs whenever the thing itself does. */
export interface Observation {
  dependency: Dependency;
  version: string;
}

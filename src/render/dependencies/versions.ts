import { memoize } from '../../base/memoize.ts';
import type { LinkTarget, Targets } from '../links/targets.ts';
import type { Dependency, LinkDependency, VersionedDependency } from './trace.ts';

interface VersionedLink {
  versioned: VersionedDependency;
  target: LinkTarget;
}

export type VersionOf = (dependency: Exclude<Dependency, LinkDependency>) => string;

/** The current version of every dependency. Each is worked out once in a build, and all traces share the result. */
export class Versions {
  readonly #versionOf: VersionOf;
  readonly #targets: Targets;
  readonly #dependencies = new Map<string, VersionedDependency>();
  readonly #links = new Map<string, VersionedLink>();

  constructor(versionOf: VersionOf, targets: Targets) {
    this.#versionOf = versionOf;
    this.#targets = targets;
  }

  current(dependency: Dependency): VersionedDependency {
    if (dependency.on === 'link') return this.currentLink(dependency.path, dependency.from).versioned;
    return memoize(this.#dependencies, JSON.stringify(dependency), () => ({
      dependency,
      version: this.#versionOf(dependency),
    }));
  }

  currentLink(path: string, from: string | undefined): VersionedLink {
    return memoize(this.#links, `${from ?? ''}\0${path}`, () => {
      const target = this.#targets.find(path, from);
      return { versioned: { dependency: { on: 'link', path, from }, version: JSON.stringify(target) }, target };
    });
  }

  /** Whether a dependency still has the version that an earlier build saw. */
  isCurrent({ dependency, version }: VersionedDependency): boolean {
    return this.current(dependency).version === version;
  }

  /** The targets of the links that have been found broken. */
  brokenTargets(): LinkTarget[] {
    return [...this.#links.values()].map(({ target }) => target).filter(({ fault }) => fault);
  }
}

import { remembered } from '../../base/once.ts';
import type { LinkTarget, Targets } from '../links/targets.ts';
import type { Dependency, LinkDependency, Observation } from './dependency.ts';

interface ObservedLink {
  observation: Observation;
  target: LinkTarget;
}

export type VersionOf = (dependency: Exclude<Dependency, LinkDependency>) => string;

/** The current version of every dependency. Each is worked out once in a build, and its observation is shared. */
export class Versions {
  readonly #versionOf: VersionOf;
  readonly #targets: Targets;
  readonly #observations = new Map<string, Observation>();
  readonly #links = new Map<string, ObservedLink>();

  constructor(versionOf: VersionOf, targets: Targets) {
    this.#versionOf = versionOf;
    this.#targets = targets;
  }

  observe(dependency: Dependency): Observation {
    if (dependency.on === 'link') return this.observeLink(dependency.path, dependency.from).observation;
    return remembered(this.#observations, JSON.stringify(dependency), () => ({
      dependency,
      version: this.#versionOf(dependency),
    }));
  }

  observeLink(path: string, from: string | undefined): ObservedLink {
    return remembered(this.#links, JSON.stringify([path, from]), () => {
      const target = this.#targets.find(path, from);
      return { observation: { dependency: { on: 'link', path, from }, version: JSON.stringify(target) }, target };
    });
  }

  /** Whether what an earlier build observed is still so. */
  isCurrent({ dependency, version }: Observation): boolean {
    return this.observe(dependency).version === version;
  }

  /** The targets of the links that have been found broken. */
  brokenTargets(): LinkTarget[] {
    return [...this.#links.values()].map(({ target }) => target).filter(({ fault }) => fault);
  }
}

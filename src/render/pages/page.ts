import { fail, SiteError } from '../../base/problems.ts';
import { privateCopy } from '../../base/text/json.ts';
import { inlineEntry } from '../../load/entries.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import { YEAR } from '../../site/config/date-format.ts';
import { CONFIG_FILE } from '../../site/config/evaluate.ts';
import { lineOfValue } from '../../site/config/source-lines.ts';
import type { Dictionary } from '../../site/config/words.ts';
import { directionOf, homeFolderOf } from '../../site/languages.ts';
import type { Entry, Post, Site } from '../../site/model.ts';
import { hasTags } from '../../site/tags.ts';
import type { PageSpec } from '../jobs/job.ts';
import type { Scope } from '../jobs/scope.ts';
import type { TreePaths } from '../links/address-book.ts';
import type { Linker } from '../links/linker.ts';
import { auditPage } from './audit.ts';
import { Bodies } from './bodies.ts';
import type { Mirror, TemplateContext } from './context.ts';
import { feedLinks, menuOf, replyTo, seriesAround } from './navigation.ts';
import { cardOf } from './pictures.ts';
import { Templates } from './templates.ts';
import { Views } from './views.ts';

function byYear(posts: readonly Post[], views: Views): TemplateContext['years'] {
  const years: TemplateContext['years'] = [];
  for (const post of posts) {
    const year = views.formatDate(post.date, views.page.language, YEAR);
    if (years.at(-1)?.year !== year) years.push({ year, posts: [] });
    years.at(-1)?.posts.push(views.post(post));
  }
  return years;
}

function titleOfList({ kind, tag, folder, edition }: PageSpec, words: Dictionary, site: string): string | undefined {
  if (kind === 'home' && edition) return `${site}: ${edition.title}`;
  if (folder) return folder.name;
  if (kind === 'tag') return `${words.tagged} ${tag?.name}`;
  if (kind === 'archive') return words.allPosts;
  return kind === 'tags' ? words.tags : kind === 'not-found' ? words.notFound : undefined;
}

function movedTo(to: TreePaths | string, linker: Linker, scope: Scope): TemplateContext['movedTo'] {
  const urlBy = (writer: Linker): string =>
    (typeof to === 'string' ? scope.resolver(writer)(to || '/') : writer.toTreePaths(to)) ?? '';
  return { url: urlBy(linker), absoluteUrl: urlBy(scope.linker({ protocol: linker.protocol })) };
}

/** Fills a page's template. */
export class PageRenderer {
  readonly #site: Site;
  readonly #audits: boolean;
  readonly #footer: Entry | undefined;
  readonly #assets: TemplateContext['assets'];
  readonly #helpers: TemplateContext['helpers'];
  readonly #protocols: Protocol[];
  readonly #templates: Templates;
  readonly #trees: Map<Protocol, { views: Views; hasTags: boolean }>;

  constructor(site: Site, protocols: Protocol[], audits: boolean) {
    const { plugins, settings } = site;
    const { styles = [], scripts = [], icons = [] } = settings.html || {};
    this.#assets = {
      styles: [...plugins.flatMap((plugin) => plugin.styles ?? []), ...styles],
      scripts,
      icons,
    };
    this.#helpers = Object.assign({}, ...plugins.map(({ helpers }) => helpers));
    this.#audits = audits;
    this.#footer = settings.footer ? inlineEntry({ id: 'footer' }, settings.footer, settings) : undefined;
    this.#site = site;
    this.#protocols = protocols;
    this.#templates = new Templates(site.files.templates);
    this.#trees = new Map(
      protocols.map((one) => [one, { views: new Views(site, one), hasTags: hasTags(site.posts, one.tree) }]),
    );
  }

  /** Gives the template's output, which its syntax has yet to finish. */
  render(spec: PageSpec, scope: Scope): string {
    const { protocol, path, kind, entry } = spec;
    const views = this.#trees.get(protocol)?.views as Views;
    const syntax = protocol.syntaxOf(path);
    const linker = scope.linker({ protocol, path, isServedAnywhere: kind === 'not-found' });
    try {
      const bodies = new Bodies();
      const language = (spec.added ?? spec.edition ?? entry ?? this.#site.settings).language;
      const output = views.during({ scope, linker, bodies, language }, () =>
        this.#templates.render(protocol.tree, this.#templateOf(spec), syntax, this.#context(spec, views)),
      );
      const text = bodies.renumberedIn(output, syntax);
      if (this.#audits) auditPage(text, spec, `${protocol.tree}/${this.#templateOf(spec)}.eta`, scope);
      return text;
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      const subject = entry ? `${entry.kind} "${entry.id}"` : `${protocol.tree}/${path}`;
      throw new SiteError(
        error.problems.map((problem) =>
          problem.file?.startsWith('data/') && problem.file !== CONFIG_FILE
            ? problem
            : { ...problem, message: `${problem.message} (while rendering ${subject})` },
        ),
      );
    }
  }

  #templateOf({ protocol, kind, entry, added, folder }: PageSpec): string {
    if (folder) return 'folder-index';
    const name = added?.template ?? entry?.template;
    if (!name) return kind;
    if (this.#templates.has(protocol.tree, name)) return name;
    if (this.#protocols.some(({ tree }) => this.#templates.has(tree, name))) return kind;
    return fail(`no tree has the template "${name}"`, {
      ...lineOfValue(name, this.#site.modules),
      fix: `Create templates/${protocol.tree}/${name}.eta, or correct the name.`,
    });
  }

  #mirrors(own: Protocol, treePaths: TreePaths): Mirror[] {
    return this.#protocols
      .filter((other) => other !== own && treePaths[other.tree] !== undefined)
      .map(({ tree, label, absoluteUrl }) => ({ tree, label, url: absoluteUrl(treePaths[tree] ?? '') }));
  }

  #footerFor({ page: { scope, linker, bodies } }: Views): string {
    if (!this.#footer) return '';
    const [document, context] = scope.body(this.#footer, linker, 'footer');
    return bodies.add((linksBefore) =>
      linker.protocol.renderBody(document, { ...context, linksBefore, isAside: true }),
    );
  }

  #context(spec: PageSpec, views: Views): TemplateContext {
    const { kind, protocol, path, treePaths = {}, entry, tag, added, edition } = spec;
    const { settings } = this.#site;
    const { scope, linker, language } = views.page;
    const syntax = protocol.syntaxOf(path);
    const home = edition?.folder ?? homeFolderOf(settings, language);
    const words = scope.wordsFor(language);
    const urlOf = (place: 'home' | 'archive' | 'tags'): string =>
      linker.toPath((place === 'tags' ? '' : home) + protocol.pathOf({ kind: place }));
    const isFollowed = added?.hasFeeds || (tag && settings.feeds.tags);
    const post = entry && views.post(entry);
    const posts = (spec.posts ?? []).map((listed) => views.post(listed));
    const resolve = scope.resolver(linker);
    const plainCopy = entry?.inlineText === undefined && entry ? protocol.plainCopyOf?.(entry) : undefined;
    return {
      site: views.site,
      tree: protocol.tree,
      kind,
      title:
        added?.title ?? entry?.title ?? spec.moved?.title ?? titleOfList(spec, words, settings.title) ?? settings.title,
      description: entry?.summary ?? settings.description,
      language,
      direction: directionOf(language),
      absoluteUrl: protocol.absoluteUrl(path),
      post,
      content: (post ?? views.inTree(spec.front ? [spec.front] : [])[0])?.content ?? '',
      footer: this.#footerFor(views),
      reply: replyTo(entry, settings.email),
      isMenu: syntax.isMenu === true,
      previous: spec.previous && views.post(spec.previous),
      next: spec.next && views.post(spec.next),
      posts,
      years: byYear(spec.posts ?? [], views),
      tag: tag && views.tag(tag),
      urls: {
        home: urlOf('home'),
        archive: urlOf('archive'),
        tags: this.#trees.get(protocol)?.hasTags ? urlOf('tags') : undefined,
        plainCopy: plainCopy === path ? undefined : plainCopy && linker.toPath(plainCopy),
      },
      feeds: feedLinks(linker, settings, isFollowed ? path : home ? home + protocol.indexFile : undefined),
      mirrors: this.#mirrors(protocol, treePaths),
      movedTo: spec.moved && movedTo(spec.moved.to, linker, scope),
      backlinks: (settings.backlinks && post?.backlinks) || [],
      menu: menuOf(views.page, home),
      hasOwnMenu: settings.menu !== undefined,
      series: seriesAround(entry, views),
      card: protocol.isHtml ? cardOf(entry, protocol, scope) : undefined,
      assets: this.#assets,
      data:
        spec.folder?.links.map(({ label, path }) => ({ label, url: linker.toPath(path) })) ?? privateCopy(added?.data),
      helpers: this.#helpers,
      words,
      body: undefined,
      languageOf: (other) => (other.language === language ? '' : ` lang="${other.language}" dir="${other.direction}"`),
      href: (url) => resolve(String(url)) ?? '',
      absolute: (url) => scope.resolver(scope.linker({ protocol }))(String(url)) ?? '',
      link: (url, label) => syntax.link(String(url), String(label ?? url)),
      heading: (text, depth = 1) => syntax.heading(String(text ?? ''), depth),
      paragraph: (text) => syntax.paragraph(String(text ?? '')),
    };
  }
}

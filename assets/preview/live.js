// Reloads the page after each build, and shows a failed build's errors over it.
(() => {
  if (window !== window.top) return;
  let { version } = document.currentScript.dataset;
  const isSideBySide = document.body.classList.contains('triptych');
  const overlay = Object.assign(document.createElement('pre'), { id: 'triptych-error', role: 'alert' });
  overlay.style.cssText = `position: fixed; inset: 0 0 auto; z-index: 2147483647; max-height: 70vh; margin: 0;
    padding: 1.5em; overflow: auto; background: #7f1d1d; color: #fff; font: 15px/1.5 monospace; white-space: pre-wrap`;

  const pathOf = (url) => decodeURIComponent(new URL(url).pathname.slice(1)).replace(/(^|\/)$/, '$1index.html');
  const showAll = (tree, path) => `/_triptych/?${new URLSearchParams({ [tree]: path })}`;

  /** Where the edited entry can be seen, unless it is in view already. */
  function addressOf(edited) {
    const [[tree, path]] = Object.entries(edited);
    if (!isSideBySide && edited.html) {
      return pathOf(location.href) === path ? undefined : `/${path.split('/').map(encodeURIComponent).join('/')}`;
    }
    const frame = document.querySelector(`iframe[name=${tree}]`);
    return frame && pathOf(frame.src).replace(`_triptych/${tree}/`, '') === path ? undefined : showAll(tree, path);
  }

  function onBuild({ data }) {
    const build = JSON.parse(data);
    overlay.textContent = build.error;
    if (build.error) document.body.append(overlay);
    else overlay.remove();
    if (build.version === version) return;
    const isInView = (pages) => addressOf(pages) === undefined;
    const isCurrent = build.only
      ? !isInView(build.only)
      : build.except?.version === version && isInView(build.except.pages);
    version = build.version;
    const elsewhere = build.edited && addressOf(build.edited);
    if (isCurrent && !elsewhere) return;
    const frames = isSideBySide ? [...document.querySelectorAll('iframe')] : [];
    // A reload keeps the scroll position, so the panels are reloaded one by one.
    if (elsewhere) location.assign(elsewhere);
    else if (frames.length > 0 && frames.length === document.body.querySelectorAll('section').length) {
      for (const frame of frames) frame.contentWindow.location.reload();
    } else location.reload();
  }

  // A browser allows a host six connections, so tabs out of sight give theirs up.
  let events;
  function connect() {
    events?.close();
    events = document.hidden ? undefined : new EventSource('/_triptych/events');
    events?.addEventListener('message', onBuild);
  }
  document.addEventListener('visibilitychange', connect);
  connect();

  // A link followed in the web panel moves the other two, and one that leaves the site opens a tab.
  const web = isSideBySide ? document.querySelector('iframe[name=html]') : undefined;
  function onClick(event) {
    const link = event.target.closest('a[href]');
    if (!link || (link.origin === location.origin && pathOf(link.href) === pathOf(web.src))) return;
    event.preventDefault();
    if (link.origin === location.origin) location.assign(showAll('html', pathOf(link.href)));
    else window.open(link.href);
  }
  const listenToPanel = () => web?.contentDocument?.addEventListener('click', onClick);
  web?.addEventListener('load', listenToPanel);
  listenToPanel();
})();

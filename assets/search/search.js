(() => {
  const { fields, term, rows, columns, entries, cells } = globalThis.searchData;
  const folder = new URL('search-index/', document.currentScript.src);
  const [form, input, status, list] = ['', 'input', '[role=status]', 'ul'].map((name) =>
    document.querySelector(`#search ${name}`),
  );
  const element = (name, properties) => Object.assign(document.createElement(name), properties);
  const engines = new Map();

  /** A cell that fails to load is tried again at the next key. */
  function engineOf(cell) {
    const load = (done) => {
      const onload = () => done(globalThis.MiniSearch.loadJSON(cells[cell], { fields, tokenize: (word) => [word] }));
      const onerror = () => done(void engines.delete(cell));
      document.head.append(element('script', { src: new URL(`${cell}.js`, folder), onload, onerror }));
    };
    if (!engines.has(cell)) engines.set(cell, new Promise(load));
    return engines.get(cell);
  }

  async function scoresFor(word) {
    const column = word.charCodeAt(0) % columns;
    const loaded = await Promise.all(Array.from({ length: rows }, (_, row) => engineOf(`${row}-${column}`)));
    const results = loaded.flatMap(
      (engine) => engine?.search(word, { prefix: true, boost: { title: 3, tags: 2 } }) ?? [],
    );
    return new Map(results.map(({ id, score }) => [id, score]));
  }

  async function show() {
    const query = input.value;
    form.setAttribute('aria-busy', 'true');
    const scores = await Promise.all((query.toLowerCase().match(new RegExp(term, 'gu')) ?? []).map(scoresFor));
    if (query !== input.value) return;
    const total = ({ id }) => scores.reduce((sum, ofWord) => sum + ofWord.get(id), 0);
    const found = scores.length > 0 ? entries.filter(({ id }) => scores.every((ofWord) => ofWord.has(id))) : [];
    found.sort((a, b) => total(b) - total(a));
    status.textContent = found.length === 0 && query.trim() ? status.dataset.none : '';
    list.replaceChildren();
    for (const { title, url, date = '' } of found.slice(0, 50)) {
      const item = list.appendChild(element('li'));
      item.append(element('time', { textContent: date }), element('a', { href: url, textContent: title }));
    }
    form.removeAttribute('aria-busy');
  }
  input.value = new URLSearchParams(location.search).get('q') ?? input.value;
  input.addEventListener('input', show);
  show();
})();

(() => {
  const { fields, rows, columns, entries, cells, texts } = globalThis.searchData;
  const { fold, termsOf, wordsOf } = searchTerms;
  const [MOST_RESULTS, MOST_EXCERPTS, CHARACTERS_AROUND] = [50, 20, 60];
  const folder = new URL('search-index/', document.currentScript.src);
  const [form, input, status, list] = ['', 'input', '[role=status]', 'ul'].map((name) =>
    document.querySelector(`#search ${name}`),
  );
  const element = (name, properties) => Object.assign(document.createElement(name), properties);
  const files = new Map();

  /** Gives what `read` makes of a file of the index. One that fails to load is tried again at the next key. */
  function load(name, read) {
    const start = (done) => {
      const [onload, onerror] = [() => done(read()), () => done(void files.delete(name))];
      document.head.append(element('script', { src: new URL(`${name}.js`, folder), onload, onerror }));
    };
    if (!files.has(name)) files.set(name, new Promise(start));
    return files.get(name);
  }

  const engineOf = (cell) =>
    load(cell, () => globalThis.MiniSearch.loadJSON(cells[cell], { fields, tokenize: (word) => [word] }));

  /** Where each of the words starts and ends in a text, whose own letters may have accents. */
  function matchesIn(text, words) {
    let [folded, offset] = ['', 0];
    const offsets = [];
    for (const character of text) {
      const plain = character < '\x80' ? character.toLowerCase() : fold(character);
      folded += plain;
      while (offsets.length < folded.length) offsets.push(offset);
      offset += character.length;
    }
    // A word in a script with spaces matches at the start of another, as in the index.
    const patterns = words.map((word) => (word < '\u2e80' ? `(?<![a-z0-9])${word}` : word));
    return [...folded.matchAll(new RegExp(patterns.join('|'), 'g'))].map(({ 0: word, index }) => ({
      word,
      start: offsets[index],
      end: offsets[index + word.length] ?? text.length,
    }));
  }

  /** The text around the first match of each word, with the matches marked. */
  function excerptOf(text, words) {
    const matches = matchesIn(text, words);
    const firsts = matches.filter((match, at) => matches.findIndex(({ word }) => word === match.word) === at);
    const parts = [];
    let shown = 0;
    for (const first of firsts.length > 0 ? firsts : [{ start: 0, end: CHARACTERS_AROUND }]) {
      if (first.start < shown) continue;
      const space = text.indexOf(' ', first.start - CHARACTERS_AROUND);
      const near = Math.max(shown, first.start - CHARACTERS_AROUND);
      const from = near > shown && space !== -1 && space < first.start ? space + 1 : near;
      const far = text.indexOf(' ', first.end + CHARACTERS_AROUND);
      const to = Math.min(far === -1 ? text.length : far, first.end + CHARACTERS_AROUND + 20);
      if (from > shown) parts.push(' … ');
      shown = from;
      for (const { start, end } of matches.filter((match) => match.start >= from && match.start < to)) {
        parts.push(text.slice(shown, start), element('mark', { textContent: text.slice(start, end) }));
        shown = end;
      }
      parts.push(text.slice(shown, to));
      shown = Math.max(shown, to);
    }
    return shown < text.length ? [...parts, ' …'] : parts;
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
    const scores = await Promise.all(termsOf(query).map(scoresFor));
    if (query !== input.value) return;
    const total = ({ id }) => scores.reduce((sum, ofWord) => sum + ofWord.get(id), 0);
    const found = scores.length > 0 ? entries.filter(({ id }) => scores.every((ofWord) => ofWord.has(id))) : [];
    found.sort((a, b) => total(b) - total(a));
    status.textContent = found.length === 0 && query.trim() ? status.dataset.none : '';
    list.replaceChildren();
    const filling = found.slice(0, MOST_RESULTS).map(async ({ title, url, file, date = '' }, place) => {
      const [item, excerpt] = [list.appendChild(element('li')), element('p', { className: 'excerpt' })];
      item.append(element('time', { textContent: date }), element('a', { href: url, textContent: title }));
      const text = place < MOST_EXCERPTS && (await load(file, () => texts[file]));
      if (text) item.appendChild(excerpt).append(...excerptOf(text, wordsOf(query)));
    });
    await Promise.all(filling);
    form.removeAttribute('aria-busy');
  }
  input.value = new URLSearchParams(location.search).get('q') ?? input.value;
  input.addEventListener('input', show);
  show();
})();

(() => {
  const { options, term, index } = globalThis.searchData;
  const tokenize = (text) => text.match(new RegExp(term, 'gu')) ?? [];
  const engine = globalThis.MiniSearch.loadJSON(index, { ...options, tokenize });
  const [input, status, list] = ['input', '[role=status]', 'ul'].map((name) =>
    document.querySelector(`#search ${name}`),
  );
  const element = (name, properties) => Object.assign(document.createElement(name), properties);

  function show() {
    const results = engine.search(input.value, { prefix: true, combineWith: 'AND', boost: { title: 3, tags: 2 } });
    status.textContent = results.length === 0 && input.value.trim() ? status.dataset.none : '';
    list.replaceChildren();
    for (const { title, url, date = '' } of results.slice(0, 50)) {
      const item = list.appendChild(element('li'));
      item.append(element('time', { textContent: date }), element('a', { href: url, textContent: title }));
    }
  }
  input.value = new URLSearchParams(location.search).get('q') ?? input.value;
  input.addEventListener('input', show);
  show();
})();

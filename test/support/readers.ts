// Reads outputs as other people's software would, sharing no code with the product.
import { Parser } from 'htmlparser2';
import { SaxesParser } from 'saxes';

/** Throws on anything that is not well-formed. */
export function readXml(text) {
  const elements = [];
  const open = [];
  const parser = new SaxesParser({ xmlns: true });
  const addText = (value) => {
    if (open.length > 0) open.at(-1).text += value;
  };
  parser.on('opentag', ({ name, attributes }) => {
    const values = Object.fromEntries(Object.entries(attributes).map(([key, { value }]) => [key, value]));
    open.push({ path: [...open.map((parent) => parent.name), name].join('/'), name, attributes: values, text: '' });
    elements.push(open.at(-1));
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  const all = (path) => elements.filter((element) => `/${element.path}`.endsWith(`/${path}`));
  return { all, texts: (path) => all(path).map((element) => element.text) };
}

export function readHtml(html) {
  let text = '';
  let hidden = 0;
  const links = [];
  const tags = [];
  const isHidden = (name, attributes) =>
    ['script', 'style'].includes(name) || /doc-(back|noteref)/.test(attributes.role ?? '');
  const open = [];
  new Parser({
    onopentag(name, attributes) {
      open.push(isHidden(name, attributes));
      hidden += open.at(-1);
      tags.push(name);
      const url = attributes.href ?? attributes.src;
      if (url !== undefined && name !== 'script') links.push(url);
      text += ` ${name === 'img' ? (attributes.alt ?? '') : ''} `;
    },
    onclosetag() {
      hidden -= open.pop();
      text += ' ';
    },
    ontext(value) {
      if (!hidden) text += value;
    },
  }).end(html);
  return { text, links, tags };
}

export function gemtextLinks(text) {
  let preformatted = false;
  return text.split(/\r?\n/).flatMap((line) => {
    if (line.startsWith('```')) preformatted = !preformatted;
    return preformatted ? [] : (/^=>\s*(\S+)/.exec(line)?.[1] ?? []);
  });
}

export function menuItems(text) {
  const lines = text.split(/\r?\n/).filter((line) => line !== '' && line !== '.');
  return lines.map((line) => {
    const [first, selector, host, port, ...rest] = line.split('\t');
    return { type: first[0], label: first.slice(1), selector, host, port, rest };
  });
}

const decoded = (url) =>
  url.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());

/** The words and outside links of a post's HTML that another tree lacks. */
export function lostFrom(html, gemtext, gopherText) {
  const { text, links } = readHtml(html);
  const words = [...new Set(text.match(/[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d]+|\p{L}/gu))];
  const outside = links.map((url) => decoded(url.trim())).filter((url) => /^(https?|gemini|gopher|mailto):/.test(url));
  const geminiLinks = gemtextLinks(gemtext).map(decoded);
  const gopher = decoded(gopherText);
  return [
    ...words.filter((word) => !gemtext.includes(word)).map((word) => `gemini lacks the word ${word}`),
    ...words.filter((word) => !gopherText.includes(word)).map((word) => `gopher lacks the word ${word}`),
    ...outside.filter((url) => !geminiLinks.includes(url)).map((url) => `gemini lacks the link ${url}`),
    ...outside.filter((url) => !gopher.includes(url)).map((url) => `gopher lacks the link ${url}`),
  ];
}

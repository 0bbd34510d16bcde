import { describe, expect, test } from 'vitest';
import { withoutTags } from '../../src/import/reading/convert-tags.ts';
import { DraftSite } from '../../src/import/reading/draft-site.ts';

function converted(dialect, text, name = 'a.md') {
  const site = new DraftSite(new Map(), undefined);
  const document = { text, name, from: name, fields: {}, header: { title: 'Tea' }, skippedLines: 4 };
  return { text: withoutTags(site, document, dialect), isDraft: document.fields.draft === true, report: site.report };
}

describe('a tag that we do not know', () => {
  test.each([
    ['hugo', 'A {{< sidenote >}}few *words*{{< /sidenote >}}.', 'A few *words*.'],
    ['hugo', '{{% box %}}\n    One {{< kbd >}}K{{</ kbd >}}\n{{% /box %}}', '\nOne K\n'],
    ['hugo', '{{< img src="a b.png" alt="A pot" >}}', '![A pot](<a b.png>)'],
    ['hugo', '{{< button href="https://a.example/" >}}Go{{< /button >}}', '[Go](<https://a.example/>)'],
    ['hugo', '[Go]({{< site "https://a.example/" >}})', '[Go](https://a.example/)'],
    ['hugo', '{{< note text="Mind the pot" />}}', 'Mind the pot'],
    ['hugo', '<div>\n{{< img src="a.png" alt="<" >}}\n</div>', '<div>\n<img src="a.png" alt="&lt;">\n</div>'],
    ['zola', '{% aside(kind="tip") %}Words{% end %} {{ icon(size=2) }}', 'Words '],
    ['liquid', '{% include video.html url="https://v.example/1" %}', '<https://v.example/1>'],
    ['liquid', '{% capture tip %}Warm it.{% endcapture %}{{ tip | markdownify }}', 'Warm it.'],
    ['liquid', '{% capture unused %}SECRET{% endcapture %}{{ page.title }}', 'Tea'],
    ['pelican', '{% img left /a.png 300 200 A pot %}', '![A pot](</a.png>)'],
    ['wordpress', '[box color="red"]Words[/box] [sic] [1]', 'Words [sic] [1]'],
  ])('in %s, %j reads well', (dialect, typed, expected) => {
    expect(converted(dialect, typed)).toMatchObject({ text: expected, isDraft: false });
  });

  test('is reported at its line, as it was typed', () => {
    expect(converted('hugo', 'One\n\n{{< chart\n  id=1 >}}').report).toMatchObject([
      { file: 'a.md', line: 7, original: '{{< chart id=1 >}}' },
    ]);
  });

  test.each([
    ['hugo', '`{{< private >}}` and `{{< /private >}}`'],
    ['liquid', '- ```\n  {% if user %}{{ page.title }}{% endif %}\n  ```'],
    ['liquid', 'Code:\n\n    {% include a.html %}'],
    ['nunjucks', '<code>{{ a }}</code> `{# b #}`'],
    ['liquid', '$x^{{a}} + \\frac{{b}}{c}$'],
  ])('in code or math, as in %s %j, stays', (dialect, typed) => {
    expect(converted(dialect, typed)).toEqual({ text: typed, isDraft: false, report: [] });
  });
});

test.each([
  ['hugo', '{{< private >}}a{{< /private >}}'],
  ['hugo', '{{% devOnly %}}a{{% /devOnly %}}'],
  ['hugo', '{{< box visibility="members" >}}a{{< /box >}}'],
  ['hugo', 'a {{< paywall >}} b'],
  ['hugo', '{{< box >}}{{< hide-me >}}a{{< /hide-me >}}{{< /box >}}'],
  ['zola', '{% note_to_self() %}a{% end %}'],
  ['liquid', '{% if jekyll.environment == "development" %}a{% endif %}'],
  ['liquid', '{% unless true %}a{% endunless %}'],
  ['liquid', '{% if 1 == 2 %}a{% endif %}'],
  ['liquid', '{% if page.long %}a{% elsif site.show_drafts %}b{% endif %}'],
  ['liquid', 'Text.\n\n    {% if site.drafts %}a{% endif %}'],
  ['wordpress', '[subscriber]a[/subscriber]'],
])('in %s, %j may have hidden something, so its post is a draft', (dialect, typed) => {
  expect(converted(dialect, typed).isDraft).toBe(true);
});

test('a tag that is never closed does not swallow the comment after it', () => {
  expect(converted('liquid', '`{%` {% comment %}SECRET{% endcomment %}.').text).toBe('`{%` .');
});

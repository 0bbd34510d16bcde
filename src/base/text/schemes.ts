// The kinds of address that Triptych knows a reader can follow.

/** These are written `scheme://host`, and are links wherever they stand in a text. */
const WITH_HOST = [
  'https',
  'http',
  'gemini',
  'gopher',
  'gophers',
  'spartan',
  'nex',
  'finger',
  'guppy',
  'scroll',
  'misfin',
];
/** These name a person, and need no slashes. */
const OF_PEOPLE = ['mailto', 'xmpp', 'misfin', 'finger'];

/** For use inside other patterns: the start of an address that has a host, such as `gemini://`. */
export const ADDRESS_START: string = `(?:${WITH_HOST.join('|')})://`;
/** For use inside other patterns: the start of an address that names a person, such as `mailto:`. */
export const PERSON_START: string = `(?:${OF_PEOPLE.join('|')}):`;

const WHOLE_ADDRESS = new RegExp(`^(?:${ADDRESS_START}|${PERSON_START})\\S+$`, 'i');

export const isWholeAddress = (text: string): boolean => WHOLE_ADDRESS.test(text);

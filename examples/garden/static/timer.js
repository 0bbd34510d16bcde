import { MINUTE } from './units.js';

document.querySelector('#timer')?.addEventListener('click', ({ target }) => {
  target.textContent = 'Steeping';
  setTimeout(() => target.replaceChildren('Ready'), MINUTE);
});

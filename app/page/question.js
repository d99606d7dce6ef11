// Asks before something is deleted.
import {part, setText} from './dom.js';

/**
 * Gives whether the user agreed. A click anywhere else declines, and does nothing more.
 * @param {string} question
 * @param {string} action the words on the button that agrees
 * @returns {Promise<boolean>}
 */
export function ask(question, action) {
  const box = part('question');
  const focused = document.activeElement;
  if (!box.hidden) return Promise.resolve(false);
  setText(part('question-text'), question);
  setText(part('yes'), action);
  box.hidden = false;
  part('no').focus();
  return new Promise((resolve) => {
    const asking = new AbortController();
    const answer = (/** @type {Event} */ event) => {
      if (event instanceof KeyboardEvent && event.key !== 'Escape') return;
      event.stopPropagation();
      event.preventDefault();
      const isSecondClick = event instanceof MouseEvent && event.detail > 1;
      if (isSecondClick || event.target === box || event.target === part('question-text')) return;
      asking.abort();
      box.hidden = true;
      if (focused instanceof HTMLElement) focused.focus();
      resolve(event.type === 'click' && event.target === part('yes'));
    };
    for (const type of ['click', 'keydown']) {
      window.addEventListener(type, answer, {capture: true, signal: asking.signal});
    }
  });
}

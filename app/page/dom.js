// Builds and changes the page. All that users have written goes in as text, and never as markup.

const MESSAGE_MS = 6000;
let messageTimer = 0;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} called ${id}`);
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {string} label
 */
export function labelled(element, label) {
  element.setAttribute('aria-label', label);
  return element;
}

/**
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Leaves alone what the user is in the middle of typing.
 * @param {HTMLInputElement | HTMLTextAreaElement} input
 * @param {string} value
 */
export function setValue(input, value) {
  const saved = input.dataset.saved;
  const isTyping = document.activeElement === input && saved !== undefined && input.value !== saved;
  if (!isTyping) input.value = value;
  if (isTyping && value !== saved && value !== input.value) {
    say(`Someone else has just made this “${value}”.`);
  }
  input.dataset.saved = value;
}

/**
 * Once it has been sent, the field shows what the server makes of it.
 * @param {HTMLInputElement | HTMLTextAreaElement} input
 * @param {(value: string) => unknown} send
 */
export function onChange(input, send) {
  input.addEventListener('change', () => {
    input.dataset.saved = input.value;
    send(input.value);
  });
}

/**
 * An open menu is not disturbed unless its choices have changed.
 * @param {HTMLSelectElement} select
 * @param {string[][]} choices each a value and its name
 * @param {string} chosen
 */
export function setChoices(select, choices, chosen) {
  if (hasChanged(select, choices)) {
    select.replaceChildren(...choices.map(([value, name]) => make('option', {value}, name)));
  }
  if (select.value !== chosen) select.value = chosen;
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Whether an element was last built from something else.
 * @param {Element} element
 * @param {unknown} source
 */
export function hasChanged(element, source) {
  const text = JSON.stringify(source);
  const isNew = shown.get(element) !== text;
  shown.set(element, text);
  return isNew;
}

/**
 * Keeps the children that it has, so that the focus stays where it is.
 * @param {Element} parent
 * @param {number} count
 * @param {(index: number) => HTMLElement} makeChild
 */
export function setChildCount(parent, count, makeChild) {
  while (parent.children.length > count) parent.children[count].remove();
  for (let i = parent.children.length; i < count; i++) parent.append(makeChild(i));
  return /** @type {HTMLElement[]} */ (Array.from(parent.children));
}

/**
 * Follows a mouse or finger that has gone down on an element.
 * @param {PointerEvent} down
 * @param {(event: PointerEvent) => void} move
 * @param {(event: PointerEvent, isCancelled: boolean) => void} end
 */
export function drag(down, move, end) {
  const element = /** @type {HTMLElement} */ (down.currentTarget);
  element.setPointerCapture(down.pointerId);
  element.onpointermove = move;
  element.onpointerup = element.onpointercancel = (event) => {
    element.onpointermove = element.onpointerup = element.onpointercancel = null;
    end(event, event.type === 'pointercancel');
  };
}

/**
 * Gives a way to show a view once the app has answered. A user who has gone on to another by then
 * is left there.
 * @returns {(view: string) => void}
 */
export function viewAfterAnswer() {
  const before = location.hash;
  return (view) => {
    if (location.hash === before) location.hash = view;
  };
}

/**
 * Shows a message for a few seconds.
 * @param {string} text
 */
export function say(text, isBad = false) {
  const message = part('message');
  message.textContent = text;
  message.classList.toggle('bad', isBad);
  clearTimeout(messageTimer);
  messageTimer = window.setTimeout(() => message.replaceChildren(), MESSAGE_MS);
}

/** Building elements, and bringing those on the page up to date. Text only ever becomes a text node. */

/** @typedef {Node | string | null | undefined | false} Leaf */
/** @typedef {Leaf | Leaf[] | (Leaf | Leaf[])[]} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/** The attributes that each element was built with. @type {WeakMap<Element, Attributes>} */
const built = new WeakMap();

/**
 * An element. A function is an event's handler, and `share` sets the CSS variable of that name.
 * @param {string} name A tag, and any classes after dots.
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function h(name, attributes = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.append(...nodes(children));
  assign(element, classes.length ? { class: classes.join(" "), ...attributes } : attributes);
  return element;
}

/** @param {Child[]} children */
function nodes(children) {
  const leaves = children.flat(2).filter((child) => child !== null && child !== undefined && child !== false);
  return leaves.map((child) => (typeof child === "string" ? document.createTextNode(child) : child));
}

/** @param {HTMLElement} element @param {Attributes} attributes */
function assign(element, attributes) {
  const old = built.get(element) ?? {};
  built.set(element, attributes);
  for (const name of new Set([...Object.keys(old), ...Object.keys(attributes)])) {
    const value = attributes[name];
    if (name === "value" || name === "checked") {
      // What is being typed is left alone, unless the value under it has changed.
      const isKept = old[name] === value && "dirty" in element.dataset;
      if (!isKept && (!(name in old) || Reflect.get(element, name) !== value)) Reflect.set(element, name, value ?? "");
    } else if (old[name] === value) {
    } else if (name.startsWith("on")) {
      Reflect.set(element, name, value);
    } else if (name === "share") {
      element.style.setProperty("--share", String(value));
    } else if (
      name.startsWith("aria-") ? value === undefined : value === false || value === null || value === undefined
    ) {
      element.removeAttribute(name);
    } else {
      element.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : String(value));
    }
  }
}

/**
 * Gives `parent` these children, and keeps those of its own that match, so that focus and scrolling stay put.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function patch(parent, ...children) {
  /** @param {Node} node */
  const key = (node) => (node instanceof Element ? `${node.tagName}#${node.id}.${node.classList[0] ?? ""}` : "");
  const spare = Map.groupBy(parent.childNodes, key);
  const pairs = nodes(children).map((fresh) => ({ fresh, old: spare.get(key(fresh))?.shift() }));
  for (const node of [...spare.values()].flat()) node.remove();
  let next = parent.firstChild;
  for (const { fresh, old } of pairs) {
    if (old instanceof HTMLElement && fresh instanceof HTMLElement) {
      if (old !== fresh) {
        patch(old, ...fresh.childNodes);
        assign(old, built.get(fresh) ?? {});
      }
    } else if (old && old.nodeValue !== fresh.nodeValue) {
      old.nodeValue = fresh.nodeValue;
    }
    if (old && old === next) next = next.nextSibling;
    else parent.insertBefore(old ?? fresh, next);
  }
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * A list to choose from.
 * @param {Attributes} attributes
 * @param {[string, string][]} options Each value and its words.
 * @param {(value: string) => unknown} choose
 */
export function select(attributes, options, choose) {
  /** @param {{target: HTMLSelectElement}} event */
  const onchange = (event) => choose(event.target.value);
  const items = options.map(([value, words]) => h("option", { value }, words));
  return h("select", { value: "", ...attributes, onchange }, items);
}

/**
 * @param {string} words
 * @param {() => unknown} onclick
 * @param {Attributes} [attributes]
 */
export function button(words, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, words);
}

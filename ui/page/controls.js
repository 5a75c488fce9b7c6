/** A field for any setting, made from its definition alone. */

import { button, h, select } from "./dom.js";
import { take } from "./notices.js";
import { edit, markStale } from "./server.js";
import { show, state, valuesOf, view } from "./state.js";
import { describe, helpOf, unitOf } from "./words.js";

/** @import { Attributes, Child } from "./dom.js" */
/** @import { Control, Edit } from "./types.js" */

/** @param {string} key @param {Edit["how"]} how @param {string[]} values */
export function change(key, how, ...values) {
  const step = { key, how, values: values.filter((value) => value !== "") };
  return edit(describe(step), step);
}

/**
 * A label, what is to be filled in, and under them the help and the notices of a setting.
 * @param {{name: string, id: string, title: string, help?: string, isWide?: boolean}} about
 * @param {Child[]} inputs
 */
export function field({ name, id, title, help, isWide }, ...inputs) {
  return h(
    `div.field${isWide ? ".wide" : ""}${name in state.study.settings ? ".changed" : ""}`,
    { id: `field-${id}`, "data-setting": name },
    h("label", { for: id }, title),
    h("div.inputs", {}, ...inputs),
    help && h("small.help", { id: `help-${id}` }, help),
    take((notice) => notice.control === name),
  );
}

/**
 * A box to type in. Its text counts once it is entered or left, and Escape puts it back.
 * @param {Attributes} attributes
 * @param {(text: string) => unknown} commit
 */
export function textBox(attributes, commit) {
  /** @param {HTMLElement} box @param {boolean} isDirty */
  const mark = (box, isDirty) => {
    box.toggleAttribute("data-dirty", isDirty);
    markStale();
  };
  const value = String(attributes.value ?? "");
  return h("input", {
    autocomplete: "off",
    ...attributes,
    value,
    oninput: ({ target }) => mark(target, target.value !== value),
    onchange: ({ target }) => {
      if (target.validity.badInput) target.value = value;
      else commit(target.value.trim());
      mark(target, false);
    },
    onblur: ({ target }) => mark(target, false),
    onkeydown: ({ key, target }) => {
      if (key !== "Escape") return;
      target.value = value;
      mark(target, false);
    },
  });
}

/** The values of a list, each with a button that removes it. @param {string} name @param {string[]} [values] */
export function chips(name, values = valuesOf(name)) {
  /** @param {string} value */
  const chip = (value) => {
    const words = value.replace("!=", " is not ").replace("=", " = ");
    return h(
      "li",
      {},
      words,
      button("×", () => change(name, "remove", value), { "aria-label": `Remove ${words}` }),
    );
  };
  return values.length > 0 && h("ul.chips", {}, values.map(chip));
}

/**
 * @param {Control} control
 * @param {string} [id] Where a setting may be shown more than once.
 * @param {string[]} [choices] In place of the control's own.
 */
export function settingField(control, id = control.name, choices = control.choices) {
  const { name, kind, repeats, title } = control;
  const { meaning, usual } = helpOf(control);
  const value = repeats ? "" : (valuesOf(name).at(-1) ?? "");
  const attributes = { id, value, "aria-describedby": `help-${id}` };
  /** @param {string} text */
  const commit = (text) => change(name, repeats ? "add" : "set", text);
  const files = kind === "file" ? state.study.files.map((file) => file.name) : [];
  const isListed = kind === "choice" || kind === "file" || choices !== control.choices;
  const isShort = usual.length <= 10;

  let input;
  if (kind === "switch") {
    const checked = ["true", "yes", "on", "1"].includes(value.toLowerCase());
    input = h("input", { id, type: "checkbox", checked, onchange: ({ target }) => commit(String(target.checked)) });
  } else if (isListed || choices.length > 0) {
    const blank = repeats ? "Add…" : isShort && usual ? `Default: ${usual}` : "Automatic";
    const values = new Set([...choices, ...files, value].filter(Boolean));
    input = select(attributes, [["", blank], ...[...values].map(twice)], commit);
  } else if (kind === "number" || kind === "count") {
    const step = kind === "count" ? 1 : "any";
    input = textBox({ ...attributes, type: "number", step, placeholder: isShort ? usual : "" }, commit);
  } else {
    const example = kind === "site" ? "A site's name" : kind === "text" ? "" : control.placeholder.toLowerCase();
    const placeholder = (isShort && usual) || example;
    input = textBox({ ...attributes, list: kind === "site" ? "site-names" : null, placeholder }, commit);
  }
  const unit = ["number", "count"].includes(kind) && h("span.unit", {}, unitOf(control));
  const help = isShort ? meaning : `${meaning}. Default: ${usual}`;
  return field({ name, id, title, help, isWide: repeats }, repeats && chips(name), input, unit);
}

/** A value that is its own words in a list. @param {string} value @returns {[string, string]} */
export function twice(value) {
  return [value, value];
}

/**
 * A section that folds. One that holds a notice opens by itself.
 * @param {string} id
 * @param {string} title
 * @param {Child[]} content
 */
export function fold(id, title, ...content) {
  const body = h("div", {}, ...content);
  const changed = body.querySelectorAll(".changed").length;
  const open = body.querySelector(".notice") !== null || view.open[id] === true;
  /** @param {{target: HTMLDetailsElement}} event */
  const ontoggle = ({ target }) => target.open !== open && show({ open: { ...view.open, [id]: target.open } });
  const summary = h("summary", {}, title, changed > 0 && h("span.badge", {}, `${changed} changed`));
  return h("details", { id: `fold-${id}`, open, ontoggle }, summary, body);
}

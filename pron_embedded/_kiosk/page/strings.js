// The interface's words, in the browser's language unless the learner has switched.

import { memory, remember } from "./memory.js";

// Enough to say that the rest could not be fetched.
let all = { en: { problems: { no_station: "The station does not answer. Please reload the page." } } };

export const useStrings = (fetched) => (all = fetched);

export function language() {
  const wanted = [memory.language, ...navigator.languages.map((tag) => tag.split("-")[0])];
  return wanted.find((name) => name in all) ?? "en";
}

export function otherLanguage() {
  const names = Object.keys(all);
  const code = names[(names.indexOf(language()) + 1) % names.length];
  return { code, name: all[code].name };
}

export const switchLanguage = () => remember({ language: otherLanguage().code });

// Undefined for a key that has no string.
export function t(key, values = {}) {
  const template = key.split(".").reduce((tree, part) => tree?.[part], all[language()]);
  return template?.replace?.(/\{(\w+)\}/g, (_, name) => values[name]);
}

// An error's message is a cause, and may go on to quote the part of a text that is at fault.
export function problemText({ message }) {
  const [, cause, part] = message.match(/^([^:]*)(?:: ['"](.*)['"])?/);
  return t(`problems.${cause}`, { part }) ?? t("problems.other") + (language() === "en" ? ` (${message})` : "");
}

export const languageName = (code) => t(`languages.${code.split("-")[0]}`) ?? code;

export function translatePage() {
  const each = (name, fill) => {
    for (const node of document.querySelectorAll(`[data-${name}]`)) fill(node, t(node.dataset[name]));
  };
  document.documentElement.lang = language();
  each("text", (node, text) => (node.textContent = text));
  each("label", (node, text) => node.setAttribute("aria-label", text));
  each("placeholder", (node, text) => (node.placeholder = text));
}

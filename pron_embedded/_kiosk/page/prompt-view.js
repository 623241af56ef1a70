// Fills in the prompt, the header and the line of messages. It keeps no state.

import { REVIEW, setOf, standingOf, titleOf } from "./course.js";
import { SIGNS, byId, element, withoutReadings } from "./dom.js";
import { memory } from "./memory.js";
import { language, languageName, otherLanguage, t } from "./strings.js";

const TEXT_SIZES_REM = [4.5, 3.2, 2.4, 1.9, 1.5, 1.2];
const MOST_STEPS = 20;
// A forced reading, a hanzi, a word, or any other character.
const PIECES = /\{[^{}]*\}|\p{Script=Han}|(?:(?!\p{Script=Han})[\p{L}\p{M}\p{N}'’])+|./gsu;

export function say(text, isProblem = false) {
  byId("message").textContent = text;
  byId("message").className = isProblem ? "problem" : "";
}

// For a screen reader alone.
export const announce = (text) => (byId("announcement").textContent = text);

export function showHeader({ set, index, returned, typed }) {
  const isInSet = set && !typed && !returned;
  const aside = returned ? t("page.review") : t(typed ? "page.own_text" : "page.choose");
  const { resume } = memory;
  const title = isInSet && resume && set.id !== REVIEW ? t("page.in_drill", { title: titleOf(set) }) : null;
  byId("place").textContent = isInSet ? `${title ?? titleOf(set)} ${index + 1}/${set.items.length}` : aside;
  const origin = !resume?.typed && setOf(resume?.place?.set);
  byId("back").hidden = !resume;
  byId("back").title = t("page.back_to", { title: origin ? titleOf(origin) : t("page.own_text") });
  byId("who-name").textContent = memory.name || t("page.no_name");
  const step = (item, at) => element("i", { class: `${standingOf(item)} ${at === index ? "here" : ""}` });
  byId("steps").replaceChildren(...(isInSet && set.items.length <= MOST_STEPS ? set.items.map(step) : []));
  const { code, name } = otherLanguage();
  Object.assign(byId("language"), { lang: code, textContent: name });
}

// The largest type that fits. A passage that is too long even for the smallest one scrolls.
export function fitPrompt() {
  const [prompt, text] = [byId("prompt"), byId("text")];
  for (const size of TEXT_SIZES_REM) {
    text.style.fontSize = `${size}rem`;
    text.className = size < 2 ? "passage" : "";
    const wraps = text.lastChild?.offsetTop - text.firstChild?.offsetTop > parseFloat(getComputedStyle(text).fontSize);
    if (prompt.scrollHeight <= prompt.clientHeight && !(wraps && size > 3)) break;
  }
}

// Each piece knows its place in the text, which the station counts in code points.
function pieces({ text, ruby = {} }) {
  let end = 0;
  return (text.match(PIECES) ?? []).flatMap((piece) => {
    const at = end;
    end += [...piece].length;
    if (!withoutReadings(piece)) return [];
    const reading = ruby[at] ? [element("rt", { lang: "en" }, ruby[at])] : [];
    return element(ruby[at] ? "ruby" : "span", { "data-at": at }, piece, ...reading);
  });
}

export function showPrompt(item) {
  const other = item.readings?.[1];
  byId("text").lang = byId("answers").lang = item.language;
  byId("text").replaceChildren(...pieces(item));
  byId("hint").textContent = item.hint;
  byId("sandhi").textContent = item.sandhi?.[language()][0] ?? "";
  byId("answers").replaceChildren(...item.answers.map((one) => element("li", {}, withoutReadings(one))));
  byId("read-as").hidden = !other;
  if (other) {
    const names = { language: languageName(item.language), other: languageName(other.language) };
    byId("read-as").textContent = t("page.read_as", names);
  }
  byId("prompt").hidden = false;
  byId("outcome").hidden = byId("detail").hidden = true;
  byId("prompt").scrollTop = 0;
  fitPrompt();
}

// Marks the sentences that have been judged, and keeps the reader about a third of the way down.
export function followReader({ offset, sentences }) {
  const [prompt, all] = [byId("prompt"), [...byId("text").children]];
  const within = ([start, end]) => all.filter((one) => one.dataset.at >= start && one.dataset.at < end);
  for (const { span, grade, wrong } of sentences) {
    const own = within(span);
    for (const piece of own) piece.className = grade;
    for (const piece of wrong.flatMap(within)) piece.className = "bad crossed";
    own.findLast((piece) => piece.textContent.trim())?.setAttribute("data-sign", SIGNS[grade]);
  }
  const here = offset === null ? null : all.find((one) => one.dataset.at >= offset);
  if (here) prompt.scrollTo({ top: here.offsetTop - prompt.clientHeight / 3, behavior: "smooth" });
}

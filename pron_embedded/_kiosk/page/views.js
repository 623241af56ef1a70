// Fills in the page. It keeps no state.

import { byId, element } from "./dom.js";
import { picture } from "./pictures.js";

const MANY_UNITS = 8;
const GRADES = { good: "good", medium: "nearly", bad: "practise" };
const LANGUAGES = { zh: "Mandarin", en: "English" };
const SOUND_MARKS = { good: "✓", medium: "~", bad: "✗" };

const withoutReadings = (text) => text.replace(/\{[^{}]*\}/g, "");
const languageOf = (text) => (/\p{Script=Han}/u.test(text) ? "zh" : "en");

export function say(text, isProblem = false) {
  byId("message").textContent = text;
  byId("message").className = isProblem ? "problem" : "";
}

export function showPrompt(item, place) {
  const text = withoutReadings(item.text);
  const width = text.length * (languageOf(text) === "zh" ? 2 : 1);
  byId("place").textContent = place;
  byId("prompt").lang = languageOf(text);
  byId("text").textContent = text;
  byId("text").className = width > 90 ? "very-long" : width > 10 ? "long" : "";
  byId("hint").textContent = item.hint;
  byId("answers").replaceChildren(
    ...item.answers.map((answer) => element("li", {}, withoutReadings(answer))),
  );
  byId("prompt").hidden = false;
  byId("outcome").hidden = byId("detail").hidden = true;
}

function tile(unit, language, onTap) {
  const score = unit.score === null || unit.verdict === "omitted" ? "" : ` ${Math.round(unit.score)}`;
  const reading = language === "zh" && unit.expected !== unit.label ? unit.expected : "";
  const description = [unit.label, ...(unit.faults.length ? unit.faults : [unit.verdict]), score];
  const button = element(
    "button",
    { class: `unit ${unit.verdict}`, "aria-label": description.join(" ") },
    element("span", { class: "reading", lang: "en" }, reading),
    element("span", { class: "label" }, unit.label),
    element("span", { class: "mark" }, unit.mark, element("span", { class: "number" }, score)),
  );
  button.onclick = onTap;
  return button;
}

export function showOutcome({ result, units, language }, onTap) {
  byId("total").className = result.grade;
  byId("total").style.setProperty("--score", result.score);
  byId("score").textContent = Math.round(result.score);
  byId("grade").textContent = GRADES[result.grade];
  byId("outcome").lang = language;
  byId("units").className = units.length > MANY_UNITS ? "many" : "";
  byId("units").replaceChildren(...units.map((unit, at) => tile(unit, language, () => onTap(at))));
  byId("prompt").hidden = true;
  byId("outcome").hidden = false;
}

function soundChip(sound) {
  const heard = sound.heard ? ` → ${sound.heard}` : "";
  const mark = element("small", {}, SOUND_MARKS[sound.verdict]);
  return element("li", { class: sound.verdict }, sound.label + heard, mark);
}

export function showDetail(outcome, index) {
  const unit = outcome.units[index];
  const spelled = (text) => (text ? (outcome.language === "en" ? `/${text}/` : text) : "–");
  [...byId("units").children].forEach((one, at) => one.setAttribute("aria-pressed", at === index));
  byId("detail").className = unit.verdict;
  byId("expected").textContent = spelled(unit.expected);
  byId("heard").textContent = spelled(unit.heard);
  byId("sounds").replaceChildren(...(unit.start === null ? [] : unit.sounds.map(soundChip)));
  byId("advice").textContent = unit.advice || "Well said.";
  byId("picture").replaceChildren(...picture(unit, outcome));
  byId("play-unit").disabled = unit.start === null;
  byId("detail").hidden = false;
}

export function showLessons(lessons, current, onPick) {
  const sections = lessons.flatMap((lesson, lessonIndex) => {
    const buttons = lesson.items.map((item, index) => {
      const attributes = { "aria-current": item === current, lang: languageOf(item.text) };
      const button = element("button", attributes, withoutReadings(item.text));
      button.onclick = () => onPick(lessonIndex, index);
      return button;
    });
    return [element("h3", {}, lesson.title), element("div", { class: "items" }, ...buttons)];
  });
  byId("lessons").replaceChildren(...sections);
}

function weakPoint(point) {
  const heard = point.heard ? `, often as ${point.heard}` : "";
  const count = element("small", {}, `missed ${point.errors} of ${point.attempts}${heard}`);
  const name = element("div", {}, element("b", {}, point.label), count);
  return element("li", {}, name, element("p", {}, point.advice));
}

export function showSummary(summaries) {
  const sections = summaries.flatMap(({ language, recordings, score, weak }) => {
    const tries = `${recordings} ${recordings === 1 ? "try" : "tries"}`;
    return [
      element("h3", {}, `${LANGUAGES[language] ?? language}: ${tries}, average ${Math.round(score)}`),
      weak.length
        ? element("ul", { class: "weak" }, ...weak.slice(0, 5).map(weakPoint))
        : element("p", {}, "No weak sounds so far."),
    ];
  });
  const nothing = element("p", {}, "Say a few things first. The sounds to practise will show here.");
  byId("weak").replaceChildren(...(sections.length ? sections : [nothing]));
}

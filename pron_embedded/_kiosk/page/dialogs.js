// Opens the dialogs: the choice of what to say, the learner's weak sounds, and the learner's name.

import * as course from "./course.js";
import { SIGNS, button, byId, element, withoutReadings } from "./dom.js";
import { memory, remember } from "./memory.js";
import { language, languageName, t } from "./strings.js";

function promptButtons(set, onPick) {
  const { item: current } = course.current();
  const buttons = set.items.map((item, index) => {
    const standing = course.standingOf(item);
    const attributes = { class: standing, "aria-current": item === current };
    const text = element("span", { class: "words", lang: item.language }, withoutReadings(item.text));
    const sign = element("small", { role: "img", "aria-label": t(`verdicts.${standing}`) }, SIGNS[standing]);
    return button(attributes, () => onPick(set.id, index), text, ...(standing ? [sign] : []));
  });
  return [element("h3", {}, course.titleOf(set)), element("div", { class: "items" }, ...buttons)];
}

function setButton(set, onPick) {
  const [passed, count] = [course.passedCount(set), set.items.length];
  const attributes = { class: passed === count ? "good" : "", "aria-current": set === course.current().set };
  const done = element("small", {}, t("page.passed", { passed, count }));
  const card = button(attributes, () => onPick(set.id), element("span", {}, course.titleOf(set)), done);
  card.style.setProperty("--score", (100 * passed) / count);
  return card;
}

function lessonParts(lesson, onPick) {
  if (lesson.sets.length === 1) return promptButtons(lesson.sets[0], onPick);
  const { set } = course.current();
  const levels = [...new Set(lesson.sets.map((one) => one.level))].flatMap((level) => {
    const cards = lesson.sets.filter((one) => one.level === level).map((one) => setButton(one, onPick));
    const heading = level ? t(`levels.${level}`) : t("page.all_sets");
    return [element("h3", {}, heading), element("div", { class: "sets" }, ...cards)];
  });
  return [...(set?.lesson === lesson ? promptButtons(set, onPick) : []), ...levels];
}

export function showLessons(onPick) {
  const open = (lesson) => {
    tabs.forEach((tab, at) => tab.setAttribute("aria-pressed", course.lessons[at] === lesson));
    byId("lessons").replaceChildren(...(lesson ? lessonParts(lesson, onPick) : []));
  };
  const name = ({ listed, title }) => (listed ? title[language()] : t("page.drills", { title: title[language()] }));
  const tabs = course.lessons.map((lesson) => button({}, () => open(lesson), name(lesson)));
  const missed = course.missedItems().length;
  const review = button({ id: "review", class: "bad" }, () => onPick(course.REVIEW), `${t("page.review")} (${missed})`);
  byId("tabs").replaceChildren(...(tabs.length > 1 ? tabs : []), ...(missed ? [review] : []));
  open(course.current().set?.lesson ?? course.lessons[0]);
  byId("own-text").value = memory.lastTyped ?? "";
  byId("own-problem").textContent = "";
  byId("chooser").showModal();
}

function weakPoint(point, onDrill) {
  // A session knows one thing that a sound was taken for, but not how often.
  const heard = point.heard ? t(point.errors === 1 ? "page.heard_as" : "page.such_as", point) : "";
  const name = element("div", {}, element("b", {}, point.label), element("small", {}, t("page.missed", point) + heard));
  const row = element("li", {}, name, element("p", {}, point.advice));
  const set = point.drill && course.setOf(point.drill);
  if (set) row.append(button({ class: "link" }, () => onDrill(set.id), t("page.drill", { title: course.titleOf(set) })));
  return row;
}

export function showSummary(station, onDrill) {
  const summaries = Object.values(memory.spoken).map((one) => one.summary).filter((one) => one.recordings);
  const sections = summaries.flatMap(({ language: spoken, recordings, score, weak }) => {
    const values = { language: languageName(spoken), count: recordings, score: Math.round(score) };
    const points = weak[language()].map((point) => weakPoint(point, onDrill));
    return [
      element("h3", {}, t(recordings === 1 ? "page.tries_one" : "page.tries", values)),
      points.length ? element("ul", { class: "weak" }, ...points) : element("p", {}, t("page.no_weak")),
    ];
  });
  byId("weak").replaceChildren(...(sections.length ? sections : [element("p", {}, t("page.nothing_yet"))]));
  byId("strictness").value = memory.strictness ?? station.strictness;
  byId("privacy").textContent = t(station.keeps_audio ? "page.keeps" : "page.keeps_not");
  byId("summary").showModal();
}

export function showNaming() {
  remember({ wasAsked: true });
  byId("name").value = memory.name;
  byId("renaming").hidden = !Object.keys(memory.spoken).length;
  byId("names-problem").textContent = "";
  byId("naming").showModal();
}

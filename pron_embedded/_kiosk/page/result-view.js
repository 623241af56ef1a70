// Fills in a scored attempt: the tiles, and under them the advice or one tile's details.

import { setOf, titleOf } from "./course.js";
import { SIGNS, button, byId, element } from "./dom.js";
import { picture } from "./pictures.js";
import { language, t } from "./strings.js";

const MOST_LARGE_TILES = 7;
const NOT_SAID = "∅";
const MOST_TIPS = 2;
const ASPECTS = ["accuracy", "tone", "fluency", "prosody", "completeness"];
const ARROWS = { rise: "↗", fall: "↘", level: "→" };
const GRADES = { right: "good", doubtful: "medium", wrong: "bad" };

const wordsOf = (outcome) => outcome.words[language()];
const gradeOf = (score, cuts) => (score >= cuts.good_from ? "good" : score >= cuts.medium_from ? "medium" : "bad");
const unseen = (text, lang = language()) => element("span", { class: "unseen", lang }, ` ${text} `);

// Of the phrase that a unit ends.
function intonationLine({ heard, expected }) {
  const names = { heard: t(`intonation_names.${heard}`), expected: t(`intonation_names.${expected}`) };
  return t(expected && expected !== heard ? "page.intonation_other" : "page.intonation", names);
}

function arrow(intonation) {
  const attributes = { class: `arrow ${GRADES[intonation.verdict] ?? "unjudged"}`, role: "img" };
  return element("span", { ...attributes, "aria-label": intonationLine(intonation) }, `${ARROWS[intonation.heard]}\ufe0e`);
}

function tile(unit, onTap) {
  const score = unit.score === null || unit.verdict === "omitted" ? "" : ` ${Math.round(unit.score)}`;
  const reading = unit.syllable && unit.expected !== unit.label ? unit.expected : "";
  return button(
    { class: `unit ${unit.verdict}`, tabindex: -1 },
    onTap,
    element("span", { class: "reading", lang: "en" }, reading),
    element("span", { class: "label" }, unit.label || "…"),
    unseen(t(`verdicts.${unit.verdict}`)),
    element(
      "span",
      { class: "verdict" },
      element("span", { "aria-hidden": true }, unit.sign),
      element("span", { class: "number" }, score),
      ...(unit.intonation ? [arrow(unit.intonation)] : []),
    ),
  );
}

function aspect(name, result) {
  const value = result[name];
  const row = element("div", { class: gradeOf(value, result) }, element("dt", {}, t(`aspects.${name}`)));
  row.append(element("dd", {}, Math.round(value)));
  row.style.setProperty("--score", value);
  return row;
}

// The tiles are one stop for the Tab key, and the arrows move among them.
function moveAmongTiles(event) {
  const tiles = [...byId("units").children];
  const at = tiles.indexOf(event.target);
  const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: tiles.length - 1 }[event.key];
  if (!tiles[to]) return;
  event.preventDefault();
  tiles[to].focus();
  tiles[to].click();
}

export function showOutcome({ result, units, language: spoken }, onTap) {
  const isShown = (name) => result[name] !== null && (name !== "completeness" || result[name] < 100);
  byId("total").className = result.grade;
  byId("total").style.setProperty("--score", result.score);
  byId("score").textContent = Math.floor(result.score); // 79.9 is not yet the 80 of a good grade
  byId("grade").textContent = t(`grades.${result.grade}`);
  byId("aspects").replaceChildren(...ASPECTS.filter(isShown).map((name) => aspect(name, result)));
  byId("prompt").hidden = true;
  byId("outcome").hidden = byId("detail").hidden = false;

  const tiles = Object.assign(byId("units"), { lang: spoken, className: "", onkeydown: moveAmongTiles });
  tiles.replaceChildren(...units.map((unit, at) => tile(unit, () => onTap(at))));
  const overflows = tiles.scrollHeight > tiles.clientHeight;
  tiles.className = overflows || units.length > MOST_LARGE_TILES ? "many" : "";
}

function pointAtTile(index, isPressed) {
  const tiles = [...byId("units").children];
  for (const [at, one] of tiles.entries()) {
    one.setAttribute("aria-pressed", isPressed && at === index);
    one.tabIndex = at === index ? 0 : -1;
  }
  tiles[index].scrollIntoView({ block: "nearest" });
}

// The picture is of the tone or the stress, so it stands only beside words that are about those.
function showAside(unit, kind, name, drill) {
  const isDrawn = unit.start !== null && ["tone", "stress", "general"].includes(kind);
  const set = drill && setOf(drill);
  byId("detail").className = unit.verdict;
  byId("picture").replaceChildren(...(isDrawn ? picture(unit, name) : []));
  byId("drill").hidden = !set;
  byId("drill").value = drill ?? "";
  byId("drill").textContent = set ? t("page.drill", { title: titleOf(set) }) : "";
  byId("detail").scrollTop = 0;
}

// The tips that matter most; with space to spare, why a tone is not the written one.
function leadingLines(outcome) {
  const { tips, sandhi } = wordsOf(outcome);
  const lines = tips.length ? tips.map((tip) => tip.text) : [t("well_said")];
  const untold = sandhi.filter((line) => !lines.some((told) => told.includes(line)));
  return [...lines, ...untold].slice(0, MOST_TIPS);
}

export function showAdvice(outcome) {
  const { tips, sandhi } = wordsOf(outcome);
  const leading = tips.slice(0, MOST_TIPS);
  const about = tips[0]?.units[0];
  const index = about ?? Math.max(sandhi.findIndex(Boolean), 0);
  const [unit, kind] = [outcome.units[index], tips.length ? about !== undefined && tips[0].kind : "general"];
  byId("tips").replaceChildren(...leadingLines(outcome).map((line) => element("li", {}, line)));
  byId("tips").hidden = false;
  byId("facts").hidden = true;
  showAside(unit, kind, unit.label, leading.find((tip) => tip.drill)?.drill);
  pointAtTile(index, false);
}

function soundChip(sound) {
  const heard = sound.heard ? ` → ${sound.heard.replace(NOT_SAID, t("sound.silence"))}` : "";
  const sign = element("small", { "aria-hidden": true }, SIGNS[sound.verdict]);
  return element("li", { class: sound.verdict }, sound.label + heard, sign, unseen(t(`verdicts.${sound.verdict}`)));
}

export function showDetail(outcome, index) {
  const [unit, tip] = [outcome.units[index], wordsOf(outcome).units[index]];
  const spelled = (text) => (text ? (outcome.language === "en" ? `/${text}/` : text) : "–");
  byId("expected").textContent = spelled(unit.expected);
  byId("heard").textContent = spelled(unit.heard);
  byId("expected-part").hidden = !unit.expected;
  byId("heard-part").hidden = !unit.heard;
  byId("intonation").textContent = unit.intonation ? intonationLine(unit.intonation) : "";
  byId("sounds").replaceChildren(...(unit.start === null ? [] : unit.sounds.map(soundChip)));
  byId("advice").textContent = tip.text;
  byId("play-unit").disabled = unit.start === null;
  byId("tips").hidden = true;
  byId("facts").hidden = false;
  showAside(unit, tip.kind, "", tip.drill);
  pointAtTile(index, true);
}

// What is said of the reading as a whole, where the leading tips have no space for it.
export function untold(outcome) {
  const lines = [...wordsOf(outcome).remarks, ...(outcome.result.monotone ? [t("delivery.monotone")] : [])];
  return outcome.units.length ? lines.filter((one) => !leadingLines(outcome).includes(one)) : lines;
}

export function correctionNote({ units }, fixed) {
  const named = (some) => ({ list: some.map((unit) => t("quoted", { text: unit.label })).join(t("list")) });
  const wrong = units.filter((unit) => ["bad", "omitted"].includes(unit.verdict) && !fixed.includes(unit));
  const first = t(fixed[0].tone ? "page.tone_changed" : "page.stress_changed", named(fixed));
  return t("sentences", { first, second: wrong.length ? t("page.still_wrong", named(wrong)) : "" });
}

export function spokenSummary(outcome) {
  const { score, grade } = outcome.result;
  const total = t("page.announce", { score: Math.floor(score), grade: t(`grades.${grade}`) });
  return [total, ...leadingLines(outcome)].join(" ");
}

// What the page shows in each state, and what each button does.

import { attempt } from "./attempt.js";
import * as course from "./course.js";
import { showLessons, showNaming, showSummary } from "./dialogs.js";
import { byId, ignoreDoubleTaps, withoutReadings } from "./dom.js";
import { happen, onEntering, state } from "./machine.js";
import { become, memory, newLearner, remember } from "./memory.js";
import { playCorrected, playMine, playModel, playUnit } from "./playback.js";
import { announce, fitPrompt, followReader, say, showHeader, showPrompt } from "./prompt-view.js";
import * as results from "./result-view.js";
import { stopPlaying } from "./sound.js";
import { request } from "./station.js";
import { problemText, switchLanguage, t, translatePage, useStrings } from "./strings.js";

const NO_ITEM = { text: "", answers: [], hint: "", lang: null, language: "", model: null };
const SPEAK_LABELS = { ready: "speak", opening: "stop", listening: "stop", scoring: "cancel", result: "try_again" };

let station, stop, cancel;
let lastLearner = null; // until the next one begins, "Next learner" can be undone

const item = () => course.current().item ?? NO_ITEM;
const isScored = () => state.outcome?.units.length > 0;
const isRecording = () => ["opening", "listening"].includes(state.name);

function updateButtons() {
  const { set, index, returned, typed } = course.current();
  const enabled = {
    previous: set && (index > 0 || returned || typed || memory.resume),
    next: set,
    "play-model": item().text,
    "play-slow": item().text,
    "play-mine": state.outcome,
    "play-corrected": state.outcome?.correctable,
  };
  const focused = document.activeElement;
  for (const one of document.querySelectorAll(":is(header, footer, #offers) button:not(#speak)")) {
    one.disabled = isRecording() || (one.id in enabled && !enabled[one.id]);
  }
  byId("speak").disabled = !item().text;
  byId("speak-label").textContent = t(`page.${SPEAK_LABELS[state.name]}`);
  byId("who").hidden = !station.keeps_audio;
  for (const id of ["undo", "undo-naming"]) byId(id).hidden = !lastLearner;
  document.body.dataset.state = state.name;
  if (focused.disabled || !focused.offsetParent) byId("speak").focus();
}

function usualMessage() {
  if (state.name === "result") return results.untold(state.outcome).slice(0, isScored() ? 1 : undefined).join(" ");
  if (state.name !== "ready") return t(`page.${state.name}`);
  const best = memory.best[item().key];
  if (!item().text) return t("page.tap_choose");
  if (course.current().returned) return t("page.came_back");
  return best === undefined ? t("page.tap_speak") : t("page.best", { score: Math.floor(best) });
}

function tell(facts) {
  const { note, problem, outcome } = Object.assign(state, facts);
  say(problem ? problemText(problem) : (note ?? usualMessage)(), problem || (outcome && !isScored()));
}

function selectUnit(index) {
  state.unit = index;
  if (index === null) results.showAdvice(state.outcome);
  else results.showDetail(state.outcome, index);
}

function tapUnit(index) {
  tell({ problem: null, note: null });
  selectUnit(index);
  announce(byId("advice").textContent);
}

function draw(keepsPrompt = false) {
  translatePage();
  showHeader(course.current());
  tell();
  updateButtons();
  if (keepsPrompt) return;
  if (!isScored()) return showPrompt(item());
  results.showOutcome(state.outcome, tapUnit);
  selectUnit(state.unit);
}

async function record() {
  [stop, cancel, lastLearner] = [new AbortController(), new AbortController(), null];
  const { signal } = cancel;
  const ifWanted = (action) => (value) => signal.aborted || action(value);
  const level = (height) => {
    happen("heard");
    byId("level").style.transform = `scaleX(${height})`;
  };
  const scored = (outcome) => {
    course.record(item(), outcome);
    happen("scored", { outcome });
  };
  const on = { level, progress: ifWanted(followReader), end: ifWanted(() => happen("ended")) };
  const failed = (problem) => happen("leave", { problem });
  await attempt(item(), stop.signal, signal, on).then(ifWanted(scored)).catch(ifWanted(failed));
}

function enter(name) {
  if (!isRecording()) stop?.abort();
  if (name === "ready") cancel?.abort();
  if (name === "opening") record();
  stopPlaying();
  // The prompt stays as it is while it is read, with its marked sentences.
  draw(name === "listening" || name === "scoring");
  announce(isScored() ? results.spokenSummary(state.outcome) : "");
}

// Does something that changes the prompt, and shows the new one. The move may give a note.
const moving = (move) => (...given) => {
  const note = move(...given);
  const dialog = document.querySelector("dialog[open]");
  dialog?.close();
  happen("leave", { note });
  announce(withoutReadings([item().text, ...item().answers].join(" ")));
  if (dialog) byId("speak").focus();
  if (station.keeps_audio && !memory.wasAsked) showNaming();
};

async function showingWait(id, work) {
  byId(id).setAttribute("aria-busy", true);
  return work.finally(() => byId(id).removeAttribute("aria-busy"));
}

const undo = moving(() => {
  become(lastLearner);
  lastLearner = null;
  return () => t("page.undone");
});

const ACTIONS = {
  speak: () => happen("speak"),
  previous: moving(course.previous),
  next: moving(() => {
    const done = course.next();
    const counts = done && { passed: course.passedCount(done), count: done.items.length };
    return done && (() => t("page.set_done", { title: course.titleOf(done), ...counts }));
  }),
  drill: moving(() => course.sideTrip(byId("drill").value)),
  back: moving(course.goBack),
  "read-as": moving(() => {
    const { text, readings } = item();
    useTyped(text, [...readings].reverse());
  }),
  overview() {
    selectUnit(null);
    byId("detail").focus();
  },
  "play-model": () => showingWait("play-model", playModel(item(), state.outcome, false)),
  "play-slow": () => showingWait("play-slow", playModel(item(), state.outcome, true)),
  "play-mine": () => playMine(state.outcome),
  "play-unit": () => playUnit(state.outcome, state.unit),
  async "play-corrected"() {
    const { outcome } = state;
    const fixed = await showingWait("play-corrected", playCorrected(outcome));
    if (fixed) tell({ note: () => results.correctionNote(outcome, fixed) });
  },
  language() {
    course.stay(); // the first set depends on the language
    switchLanguage();
    draw();
  },
  choose: () => showLessons(moving(course.choose)),
  type() {
    ACTIONS.choose();
    byId("own-text").select();
    byId("own-text").focus();
  },
  "show-summary": () => showSummary(station, moving(course.sideTrip)),
  who: showNaming,
  reset: moving(() => {
    lastLearner ??= structuredClone(memory);
    const first = course.startOfLesson();
    become(newLearner());
    if (first) course.choose(first.id, 0);
    return () => t("page.ready");
  }),
  undo,
  "undo-naming": undo,
};

const useTyped = (text, readings) => course.useTyped({ ...NO_ITEM, text, readings, ...readings[0] });

const FORMS = {
  async own() {
    const text = byId("own-text").value.trim();
    const { readings } = await request("check", new URLSearchParams({ text }));
    if (byId("chooser").open) moving(useTyped)(text, readings);
  },
  async names() {
    const [{ turn }, name] = [memory, byId("name").value.trim()];
    await request("name", new URLSearchParams({ turn, name }));
    if (turn !== memory.turn) return;
    remember({ name });
    byId("naming").close();
    draw();
  },
};

// A teacher's link to a drill, such as /#mandarin/fourth-tone.
function followLink() {
  const id = location.hash.slice(1);
  if (course.setOf(id)?.items.length) course.sideTrip(id);
  history.replaceState(null, "", location.pathname);
}

async function reportingProblems(action) {
  if (state.problem) tell({ problem: null });
  const begun = state;
  try {
    await action();
  } catch (error) {
    if (state === begun) tell({ problem: error });
  }
}

reportingProblems(async () => {
  useStrings(await request("strings"));
  station = await request("lessons");
  course.useLessons(station.lessons);
  for (const [id, action] of Object.entries(ACTIONS)) byId(id).onclick = () => reportingProblems(action);
  for (const [id, submit] of Object.entries(FORMS)) {
    byId(id).onsubmit = (event) => {
      event.preventDefault();
      submit().catch((error) => (byId(`${id}-problem`).textContent = problemText(error)));
    };
  }
  byId("strictness").oninput = () => remember({ strictness: byId("strictness").value });
  ignoreDoubleTaps(() => [SPEAK_LABELS[state.name], document.querySelector("dialog[open]")?.id].join());
  addEventListener("resize", fitPrompt);
  addEventListener("hashchange", () => moving(followLink)());
  onEntering(enter);
  document.body.classList.add("loaded");
  moving(followLink)();
}).then(() => document.body.classList.add("loaded"));

// The page's state, and what each button does.

import { attempt } from "./attempt.js";
import { byId } from "./dom.js";
import { fetchBuffer, play, stopPlaying } from "./sound.js";
import { asLearner, forgetLearner, request } from "./station.js";
import * as views from "./views.js";

const MARGIN_SECONDS = 0.04;
const NO_ITEM = { text: "", answers: [], hint: "", lang: null, model: null };

const state = { lessons: [], place: null, item: NO_ITEM, outcome: null, unit: 0, recording: null };

function updateButtons() {
  const { place, item, outcome, recording } = state;
  const enabled = {
    choose: true,
    "show-summary": true,
    reset: true,
    previous: place && place.index > 0,
    next: place && place.index + 1 < state.lessons[place.lesson].items.length,
    "play-model": item.model,
    "play-mine": outcome,
  };
  for (const [id, isEnabled] of Object.entries(enabled)) {
    byId(id).disabled = Boolean(recording) || !isEnabled;
  }
  byId("play-model").classList.toggle("absent", !item.model);
  byId("speak").disabled = !item.text;
  byId("speak-label").textContent = recording ? "Stop" : outcome ? "Try again" : "Speak";
  document.body.classList.toggle("recording", Boolean(recording));
}

function present(item, place = null) {
  const lesson = place && state.lessons[place.lesson];
  Object.assign(state, { item, place, outcome: null });
  stopPlaying();
  views.showPrompt(item, lesson ? `${lesson.title} ${place.index + 1}/${lesson.items.length}` : "Choose");
  views.say(item.text ? "Tap Speak, then say it." : "Tap Choose to begin.");
  byId("chooser").close();
  updateButtons();
}

function presentFromLesson(lesson, index) {
  const item = state.lessons[lesson]?.items[index];
  present(item ?? NO_ITEM, item && { lesson, index });
}

function selectUnit(index) {
  state.unit = index;
  views.showDetail(state.outcome, index);
}

function presentOutcome(outcome) {
  const scored = outcome.result.status === "ok" && outcome.units.length > 0;
  state.outcome = outcome;
  views.say(outcome.remarks.join(" "), !scored);
  if (!scored) return;
  views.showOutcome(outcome, (index) => {
    selectUnit(index);
    byId("detail").scrollIntoView({ block: "nearest", behavior: "smooth" });
  });
  const needs = outcome.units.map((unit) => (unit.advice ? 200 : 100) - (unit.score ?? 100));
  selectUnit(needs.indexOf(Math.max(...needs)));
}

async function speak() {
  if (state.recording) return state.recording.abort();
  present(state.item, state.place);
  state.recording = new AbortController();
  views.say("One moment…");
  updateButtons();
  let isOpen = false;
  const showLevel = (level) => (byId("level").style.transform = `scaleX(${level})`);
  try {
    const outcome = await attempt(state.item, state.recording.signal, (level) => {
      if (!isOpen) views.say("Listening. It stops when you have finished.");
      isOpen = true;
      showLevel(level);
    });
    presentOutcome(outcome);
  } finally {
    state.recording = null;
    showLevel(0);
    updateButtons();
  }
}

function playUnits(units, margin) {
  const spoken = units.filter((unit) => unit.start !== null);
  if (!spoken.length) return play(state.outcome.audio);
  play(state.outcome.audio, spoken[0].start - margin, spoken.at(-1).end + margin);
}

async function useOwnText(event) {
  event.preventDefault();
  const text = byId("own-text").value.trim();
  try {
    await request("POST", "kiosk/check", new URLSearchParams({ text }));
    present({ ...NO_ITEM, text });
  } catch (error) {
    byId("own-problem").textContent = error.message;
  }
}

const ACTIONS = {
  speak,
  previous: () => presentFromLesson(state.place.lesson, state.place.index - 1),
  next: () => presentFromLesson(state.place.lesson, state.place.index + 1),
  "play-model": async () => play(await fetchBuffer(state.item.model)),
  "play-mine": () => playUnits(state.outcome.units, 5 * MARGIN_SECONDS),
  "play-unit": () => playUnits([state.outcome.units[state.unit]], MARGIN_SECONDS),
  choose() {
    views.showLessons(state.lessons, state.item, presentFromLesson);
    byId("own-problem").textContent = "";
    byId("chooser").showModal();
  },
  async "show-summary"() {
    views.showSummary(await asLearner("GET", "summary"));
    byId("summary").showModal();
  },
  async reset() {
    byId("own-text").value = "";
    presentFromLesson(state.place?.lesson ?? 0, 0);
    views.say("Ready for the next learner. Tap Speak, then say it.");
    await forgetLearner();
  },
};

async function reportingProblems(action) {
  try {
    await action();
  } catch (error) {
    views.say(error.message, true);
  }
}

for (const [id, action] of Object.entries(ACTIONS)) {
  byId(id).onclick = () => reportingProblems(action);
}
byId("own").onsubmit = useOwnText;
updateButtons();
reportingProblems(async () => {
  const { lessons, keeps_audio } = await request("GET", "kiosk/lessons");
  state.lessons = lessons;
  byId("privacy").textContent = keeps_audio
    ? "This station saves your recordings."
    : "This station does not keep your recordings.";
  presentFromLesson(0, 0);
});

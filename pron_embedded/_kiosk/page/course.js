// The way through the lessons: where the learner is, what has been said well, and what comes back.

import { memory, remember } from "./memory.js";
import { language, t } from "./strings.js";

export const REVIEW = "review";
const MOVES_UNTIL_RETURN = 3;

export let lessons = [];
const sets = new Map();
const items = new Map();

// By content, so that progress holds when a teacher adds or moves prompts.
const keyOf = (item) => JSON.stringify([item.language, item.text, ...item.answers]);

export function useLessons(fetched) {
  for (const lesson of fetched) {
    for (const item of lesson.items) {
      item.key = keyOf(item);
      if (!items.has(item.key)) items.set(item.key, item);
    }
    for (const set of lesson.sets) {
      sets.set(set.id, Object.assign(set, { lesson, items: set.places.map((at) => lesson.items[at]) }));
    }
  }
  lessons = fetched;
}

const listed = () => lessons.filter((lesson) => lesson.listed);
const known = (keys) => keys.map((key) => items.get(key)).filter(Boolean);

export const missedItems = () => known(Object.keys(memory.missed));
export const setOf = (id) => (id === REVIEW ? { id, items: known(memory.review ?? []) } : sets.get(id));
export const titleOf = (set) => (set.id === REVIEW ? t("page.review") : set.title[language()]);
export const passedCount = (set) => set.items.filter((item) => standingOf(item) === "good").length;

// By the last try.
export const standingOf = (item) => (item.key in memory.missed ? "bad" : item.key in memory.best ? "good" : "");

// Someone who reads Chinese is most likely here for English, and the other way round.
function firstSet() {
  const foreign = (lesson) => lesson.sets[0].level && !lesson.items[0].language.startsWith(language());
  return (listed().find(foreign) ?? listed()[0])?.sets[0];
}

// A typed text, or a missed prompt that has come back, stands in front of the place in the set.
export function current() {
  const saved = setOf(memory.place?.set);
  const isThere = saved?.items[memory.place.index];
  const [set, index] = isThere ? [saved, memory.place.index] : [firstSet(), 0];
  const returned = items.get(memory.returned);
  return { set, index, returned, typed: memory.typed, item: memory.typed ?? returned ?? set?.items[index] };
}

function goTo(id, index) {
  if (id === REVIEW && index === undefined) remember({ review: Object.keys(memory.missed) });
  index ??= Math.max(setOf(id).items.findIndex((item) => standingOf(item) !== "good"), 0);
  remember({ place: { set: id, index }, typed: null, returned: null });
}

export function stay() {
  const { set, index } = current();
  if (set) remember({ place: { set: set.id, index } });
}

// A drill or the missed prompts are a side trip, which ends where it began.
export function sideTrip(id) {
  stay();
  const { place = null, typed = null, returned = null } = memory;
  remember({ resume: memory.resume ?? { place, typed, returned } });
  goTo(id);
}

export const goBack = () => remember({ ...memory.resume, resume: null });

export function choose(id, index) {
  if (id !== current().set?.id) {
    if (!setOf(id).lesson?.listed) return sideTrip(id);
    remember({ resume: null });
  }
  goTo(id, index);
}

export function startOfLesson() {
  const { lesson } = setOf(memory.resume?.place?.set) ?? current().set ?? {};
  return (lesson?.listed ? lesson : listed()[0])?.sets[0];
}

export const useTyped = (item) => remember({ typed: item, returned: null, lastTyped: item.text });

export function previous() {
  const { set, index, returned, typed } = current();
  if (returned || typed) goTo(set.id, index);
  else if (index) goTo(set.id, index - 1);
  else goBack();
}

function setAfter(set) {
  const own = set.lesson?.sets.length > 1 ? set.lesson.sets : listed().flatMap((lesson) => lesson.sets);
  return own[(own.indexOf(set) + 1) % own.length] ?? set;
}

// Gives the set that this has finished, if any.
export function next() {
  const { set, index, item, typed } = current();
  if (typed) return goTo(set.id, index);
  const isLast = index + 1 === set.items.length;
  remember({ moves: memory.moves + 1, place: { set: set.id, index } });
  const isDue = ([key, due]) => due && key !== item.key && items.has(key) && (isLast || due <= memory.moves);
  const [returned] = (set.id !== REVIEW && Object.entries(memory.missed).find(isDue)) || [];
  if (returned) {
    memory.missed[returned] = null; // once for each miss, so that a hard one can be passed over
    return remember({ returned });
  }
  if (!isLast) return goTo(set.id, index + 1);
  if (memory.resume) goBack();
  else goTo(setAfter(set).id);
  return set;
}

export function record({ key }, { result, passed, language, session, summary }) {
  if (result.status === "no_speech") return;
  memory.spoken[language] = { session, summary };
  if (key) {
    memory.best[key] = Math.max(result.score, memory.best[key] ?? 0);
    if (passed) delete memory.missed[key];
    else memory.missed[key] = memory.moves + MOVES_UNTIL_RETURN;
  }
  remember();
}

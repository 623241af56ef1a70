// The one place where a learner is kept: name, progress, and the scorer's sessions. It belongs to
// this tab, and survives a reload of the page and a restart of the station.

const KEY = "memory";
const newTurn = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

export const newLearner = () => ({ turn: newTurn(), name: "", best: {}, missed: {}, moves: 0, spoken: {} });

function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY));
  } catch {
    return null;
  }
}

export let memory = { ...newLearner(), ...stored() };

export function remember(changes = {}) {
  Object.assign(memory, changes);
  try {
    sessionStorage.setItem(KEY, JSON.stringify(memory));
  } catch {
    // With storage refused, the memory lasts until the page is reloaded.
  }
}

export function become(learner) {
  memory = learner;
  remember({ isOpen: true });
}

// Storage that a page still had open was copied from another tab, whose recordings are not ours.
remember(memory.isOpen ? { turn: newTurn(), wasAsked: false } : { isOpen: true });
addEventListener("pagehide", () => remember({ isOpen: false }));
addEventListener("pageshow", () => remember({ isOpen: true }));

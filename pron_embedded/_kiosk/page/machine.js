// The page is always in one of five states. Only an event in this table changes that, so an answer
// that comes late does nothing, and no message or result outlives its state.

const NEXT = {
  ready: { speak: "opening", leave: "ready" },
  opening: { speak: "ready", leave: "ready", heard: "listening" },
  listening: { speak: "scoring", leave: "ready", ended: "scoring" },
  scoring: { speak: "ready", leave: "ready", scored: "result" },
  result: { speak: "opening", leave: "ready" },
};

// `outcome` comes with a result. `unit` is the tile whose details are open, or null for the advice.
// `note` gives the message's words, and `problem` is an error to show in its place.
const NO_FACTS = { outcome: null, unit: null, note: null, problem: null };

export let state = { name: "ready", ...NO_FACTS };
let enter = () => {};

export const onEntering = (listener) => (enter = listener);

export function happen(event, facts = {}) {
  const name = NEXT[state.name][event];
  if (!name) return;
  state = { name, ...NO_FACTS, ...facts };
  enter(name);
}

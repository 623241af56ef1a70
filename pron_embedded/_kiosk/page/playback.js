// What the listening buttons play: the model, the learner, and the learner corrected.

import { decode, play, turn } from "./sound.js";
import { request, send } from "./station.js";

const MARGIN_SECONDS = 0.04;

// Of allowed answers, the one that was spoken; before that, each in turn.
let answersPlayed = 0;
function textToSay(item, outcome, slow) {
  if (!item.answers.length) return item.text;
  if (!slow || !answersPlayed) answersPlayed++;
  return item.answers[outcome?.result.choice ?? (answersPlayed - 1) % item.answers.length];
}

function fetchModel(item, outcome, slow) {
  if (item.model) return request(item.model + (slow ? "?slow" : ""));
  if (!item.speaks) throw new Error("no_voice");
  const form = new URLSearchParams({ text: textToSay(item, outcome, slow) });
  if (item.lang) form.set("lang", item.lang);
  if (slow) form.set("slow", 1);
  return request("model", form);
}

export async function playModel(item, outcome, slow) {
  const isStillWanted = turn();
  const buffer = await decode(await fetchModel(item, outcome, slow));
  if (isStillWanted()) play(buffer);
}

function playSpan(buffer, units, margin, lengthened = 0) {
  const spoken = units.filter((unit) => unit.start !== null);
  if (!spoken.length) return play(buffer);
  play(buffer, spoken[0].start - margin, spoken.at(-1).end + margin + lengthened);
}

export const playMine = ({ audio, units }) => playSpan(audio, units, 5 * MARGIN_SECONDS);
export const playUnit = ({ audio, units }, at) => playSpan(audio, [units[at]], MARGIN_SECONDS);

// Gives the units that were changed, or null if something else has begun meanwhile.
export async function playCorrected(outcome) {
  const isStillWanted = turn();
  if (!outcome.corrected) {
    const form = new FormData();
    for (const [name, value] of outcome.fields) form.append(name, value);
    const { content, headers } = await send("corrected", form);
    const fixed = headers.get("Fixed-Units").split(",").map((at) => outcome.units[at]);
    outcome.corrected = { fixed, buffer: await decode(content) };
  }
  const { fixed, buffer } = outcome.corrected;
  if (!isStillWanted()) return null;
  playSpan(buffer, outcome.units, 5 * MARGIN_SECONDS, buffer.duration - outcome.audio.duration);
  return fixed;
}

// One attempt: the microphone streams to the station, which says when the speaker has finished.

import { memory } from "./memory.js";
import { openMicrophone, sampleRate, toBuffer } from "./sound.js";
import { request } from "./station.js";

const SEND_EVERY_MS = 150;
const DEAD_MICROPHONE_MS = 5000;
const STATION_SECONDS = 15;
const DROPOUT_BLOCKS = 4;

function fields(item) {
  const form = new URLSearchParams();
  const { turn, name, strictness, spoken } = memory;
  const text = item.answers.length ? null : item.text;
  const own = { turn, name, strictness, session: spoken[item.language]?.session };
  for (const answer of item.answers) form.append("choices", answer);
  for (const [field, value] of Object.entries({ text, lang: item.lang, rate: sampleRate(), ...own })) {
    if (value) form.set(field, value);
  }
  return form;
}

const peak = (block) => block.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

// From 0 at -60 dB to 1 at full scale.
const level = (block) => Math.max(0, 1 + Math.log10(peak(block) / 32768) / 3);

// Pure zeros straight after sound. A microphone with a noise gate fades out before it gives them.
function hasDropout(blocks) {
  const peaks = blocks.map(peak);
  return blocks.some((block, at) => {
    const next = peaks.slice(at + 1, at + 1 + DROPOUT_BLOCKS);
    if (!peaks[at] || next.length < DROPOUT_BLOCKS || next.some(Boolean)) return false;
    const end = block.findLastIndex(Boolean) + 1;
    return peak(block.subarray(Math.max(end - 128, 0), end)) > 4;
  });
}

// `stopped` closes the microphone, and what was said is scored. `cancelled` gives that up too.
// Gives the station's outcome, with the recording.
export async function attempt(item, stopped, cancelled, on) {
  const post = (address, body) => request(address, body, { signal: cancelled, seconds: STATION_SECONDS });
  const [form, blocks] = [fields(item), []];
  let lastHeard;
  const track = await openMicrophone(stopped, (block) => {
    blocks.push(block);
    lastHeard = performance.now();
    on.level(level(block));
  });
  lastHeard = performance.now();
  const { key } = await post("attempts", form);
  let [sent, isLost] = [0, false];
  for (let finished = false; !finished; ) {
    await new Promise((resolve) => setTimeout(resolve, SEND_EVERY_MS));
    isLost = !stopped.aborted && (track.readyState === "ended" || performance.now() - lastHeard > DEAD_MICROPHONE_MS);
    const [chunk, isLast] = [new Blob(blocks.slice(sent)), stopped.aborted || isLost];
    sent = blocks.length;
    const progress = await post(`attempts/${key}/feed`, chunk);
    on.progress(progress);
    finished = progress.finished || isLast;
  }
  on.end();
  const scored = blocks.slice(0, sent);
  if (!scored.some(peak)) throw new Error("mic_silent");
  const dropout = isLost || hasDropout(scored) ? { dropout: 1 } : {};
  const outcome = await post(`attempts/${key}/finish`, new URLSearchParams(dropout));
  return { ...outcome, audio: toBuffer(scored), fields: [...form, ["audio", new Blob(scored)]] };
}

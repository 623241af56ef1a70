import { Scorer } from "./pron.js";

const SIGNS = { right: "✓", doubtful: "?", wrong: "✗", omitted: "–", inserted: "+" };
const MOST_SECONDS = 600;

const form = document.forms[0];
const status = document.querySelector("#status");
const sentences = document.querySelector("#sentences");
const scorers = {};

/** Hands on each block of the microphone until `hear` returns true. */
async function listen(context, hear) {
  const microphone = await navigator.mediaDevices.getUserMedia({
    audio: { echoCancellation: false, noiseSuppression: false, autoGainControl: false },
  });
  try {
    await context.audioWorklet.addModule("capture.js");
    const capture = new AudioWorkletNode(context, "capture", {
      numberOfOutputs: 0,
      channelCount: 1,
      channelCountMode: "explicit",
    });
    context.createMediaStreamSource(microphone).connect(capture);
    status.textContent = "Listening…";
    await new Promise((resolve, reject) => {
      let left = MOST_SECONDS * context.sampleRate;
      microphone.getTracks()[0].onended = resolve;
      capture.port.onmessage = ({ data }) => {
        try {
          if ((left -= data.length) >= 0 && !hear(data)) return;
          resolve();
        } catch (error) {
          reject(error);
        }
        capture.port.onmessage = null;
      };
    });
  } finally {
    microphone.getTracks().forEach((track) => track.stop());
  }
}

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

/** A sentence that is read again takes the place of its earlier reading. */
function show({ offset, result }) {
  const section = add(sentences, "section");
  section.style.order = offset;
  sentences.querySelector(`[data-offset="${offset}"]`)?.remove();
  section.dataset.offset = offset;
  if (result.status !== "ok") add(section, "p", result.text, "omitted");
  const units = add(section, "ul", "", "units");
  for (const unit of result.status === "ok" ? result.display() : []) {
    const item = add(units, "li", `${unit.label} ${SIGNS[unit.verdict] ?? ""}`, unit.verdict);
    add(item, "small", unit.heard ? `${unit.expected} → ${unit.heard}` : unit.expected);
  }
  for (const line of result.advice(form.advice.value).slice(0, 2)) add(section, "p", line, "advice");
}

form.pack.onchange = () => (form.text.value = form.pack.selectedOptions[0].dataset.text);
form.onsubmit = async (event) => {
  event.preventDefault();
  form.record.disabled = true;
  sentences.replaceChildren();
  status.textContent = "Loading…";
  // At the device's own rate, since Firefox opens a microphone at no other.
  const context = new AudioContext();
  try {
    const name = form.pack.value;
    const scorer = (scorers[name] ??= await Scorer.load(`${name}.pron`));
    const options = { sampleRate: context.sampleRate, waitSeconds: 10 };
    const passage = scorer.passage(form.text.value, options);
    await listen(context, (block) => {
      const { finished } = passage.feed(block);
      passage.sentences.splice(0).forEach(show);
      return finished;
    });
    const summary = passage.finish();
    passage.sentences.forEach(show);
    status.textContent = `${Math.round(summary.score)}, ${summary.grade}`;
  } catch (error) {
    status.textContent = error.message;
  } finally {
    context.close();
    form.record.disabled = false;
  }
};

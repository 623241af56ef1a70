// The microphone and the loudspeaker. A recording stays in this page's memory.

let context, captureLoaded, playing;
let turns = 0;

function audioContext() {
  context ??= new AudioContext();
  context.resume();
  return context;
}

async function microphoneStream() {
  if (!navigator.mediaDevices) throw new Error("mic_insecure");
  // These filters are made for calls, and smear the sounds that are to be judged.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  try {
    return await navigator.mediaDevices.getUserMedia({ audio });
  } catch (error) {
    throw new Error(error.name);
  }
}

export const sampleRate = () => audioContext().sampleRate;

// Calls onBlock with each Int16Array until `closed` is aborted, even if that is before leave is given.
export async function openMicrophone(closed, onBlock) {
  captureLoaded ??= audioContext().audioWorklet?.addModule("page/capture.js").catch(() => {
    captureLoaded = null;
    throw new Error("no_station");
  });
  await captureLoaded;
  const stream = await microphoneStream();
  const [track, source] = [stream.getTracks()[0], context.createMediaStreamSource(stream)];
  const options = { numberOfOutputs: 0, channelCount: 1, channelCountMode: "explicit" };
  const capture = new AudioWorkletNode(context, "capture", options);
  capture.port.onmessage = (event) => onBlock(event.data);
  source.connect(capture);
  const close = () => {
    capture.port.onmessage = null;
    capture.port.postMessage("stop");
    source.disconnect();
    track.stop();
  };
  if (closed.aborted) close();
  else closed.addEventListener("abort", close);
  return track;
}

export function toBuffer(blocks) {
  const length = blocks.reduce((sum, block) => sum + block.length, 0);
  const buffer = audioContext().createBuffer(1, Math.max(length, 1), sampleRate());
  const samples = buffer.getChannelData(0);
  let at = 0;
  for (const block of blocks) for (const sample of block) samples[at++] = sample / 32768;
  return buffer;
}

export const decode = (content) => audioContext().decodeAudioData(content);

export function stopPlaying() {
  playing?.stop();
  playing = null;
  turns++;
}

// For a sound that takes time to fetch: the function tells whether nothing else has begun since.
export function turn() {
  stopPlaying();
  const own = turns;
  return () => own === turns;
}

export function play(buffer, start = 0, end = buffer.duration) {
  stopPlaying();
  playing = new AudioBufferSourceNode(audioContext(), { buffer });
  playing.connect(context.destination);
  const from = Math.max(start, 0);
  playing.start(0, from, end - from);
}

// The microphone and the loudspeaker. A recording stays in this page's memory.

let context, captureLoaded, playing;

function audioContext() {
  context ??= new AudioContext();
  context.resume();
  return context;
}

const MICROPHONE_PROBLEMS = {
  NotAllowedError: "Please allow this page to use the microphone.",
  NotFoundError: "No microphone was found. Plug one in and try again.",
  NotReadableError: "The microphone is busy in another program.",
};

async function microphoneStream() {
  if (!navigator.mediaDevices) {
    throw new Error("Browsers give the microphone only to pages on localhost or HTTPS.");
  }
  // These filters are made for calls, and smear the sounds that are to be judged.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  try {
    return await navigator.mediaDevices.getUserMedia({ audio });
  } catch (error) {
    throw new Error(MICROPHONE_PROBLEMS[error.name] ?? error.message);
  }
}

export const sampleRate = () => audioContext().sampleRate;

// Calls onBlock with each Int16Array, until the function that it returns is called.
export async function openMicrophone(onBlock) {
  stopPlaying();
  captureLoaded ??= audioContext().audioWorklet?.addModule("page/capture.js");
  await captureLoaded;
  const stream = await microphoneStream();
  const source = context.createMediaStreamSource(stream);
  const options = { numberOfOutputs: 0, channelCount: 1, channelCountMode: "explicit" };
  const capture = new AudioWorkletNode(context, "capture", options);
  capture.port.onmessage = (event) => onBlock(event.data);
  source.connect(capture);
  return () => {
    capture.port.onmessage = null;
    capture.port.postMessage("stop");
    source.disconnect();
    for (const track of stream.getTracks()) track.stop();
  };
}

export function toBuffer(blocks) {
  const length = blocks.reduce((sum, block) => sum + block.length, 0);
  const buffer = audioContext().createBuffer(1, Math.max(length, 1), sampleRate());
  const samples = buffer.getChannelData(0);
  let at = 0;
  for (const block of blocks) for (const sample of block) samples[at++] = sample / 32768;
  return buffer;
}

export async function fetchBuffer(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error("The model recording is missing.");
  return audioContext().decodeAudioData(await response.arrayBuffer());
}

export function stopPlaying() {
  playing?.stop();
  playing = null;
}

export function play(buffer, start = 0, end = buffer.duration) {
  stopPlaying();
  playing = new AudioBufferSourceNode(audioContext(), { buffer });
  playing.connect(context.destination);
  const from = Math.max(start, 0);
  playing.start(0, from, end - from);
}

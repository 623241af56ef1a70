// Runs on the audio thread, and hands on the microphone's samples about 20 times a second.

registerProcessor(
  "capture",
  class extends AudioWorkletProcessor {
    block = new Int16Array(2048);
    length = 0;
    stopped = false;

    constructor() {
      super();
      this.port.onmessage = () => (this.stopped = true);
    }

    process([input]) {
      for (const sample of input[0] ?? []) {
        this.block[this.length++] = Math.max(-32768, Math.min(32767, Math.round(sample * 32768)));
        if (this.length === this.block.length) {
          this.port.postMessage(this.block.slice());
          this.length = 0;
        }
      }
      return !this.stopped;
    }
  },
);

// The scorer in a browser or in Node. pron.d.ts describes what is exported.

const PAGE_BYTES = 65536;
const MODEL_BYTES = 1536;
const SESSION_BYTES = 1024;
const CHUNK_SAMPLES = 4096;
const ZERO_CROSSINGS = 24;
const KERNEL_STEPS = 512; // between two of those
const OPEN_TAIWAN = 2;
const METHODS = ["default", "rank"];
const STRICTNESSES = ["normal", "lenient", "strict"];

export class PronError extends Error {
  name = "PronError";
}

async function bytesOf(source) {
  if (ArrayBuffer.isView(source))
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (globalThis.process?.versions?.node && !/^https?:/.test(source)) {
    const { readFile } = await import(/* webpackIgnore: true */ "node:fs/promises");
    return readFile(source);
  }
  const response = await fetch(source);
  if (!response.ok) throw new PronError(`cannot load ${source}: HTTP ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

function placeIn(names, value, option) {
  if (!names.includes(value)) throw new PronError(`${option} is one of ${names.join(", ")}`);
  return names.indexOf(value);
}

function milliseconds(seconds, option) {
  if (!(seconds >= 0 && seconds <= 3600)) throw new PronError(`${option} is out of range`);
  return Math.ceil(seconds * 1000);
}

function checkSamples(samples) {
  if (!(samples instanceof Int16Array || samples instanceof Float32Array))
    throw new PronError("samples are an Int16Array, or a Float32Array of -1 to 1");
}

const toInt16 = (sample) => Math.max(-32768, Math.min(32767, Math.round(sample * 32768)));

/** Changes the rate of a stream, which browsers cannot: Firefox opens a microphone only at its own. */
class Resampler {
  static #kernel;
  #from;
  #to;
  #held = new Float32Array();
  #dropped = 0;
  #made = 0;

  constructor(from, to) {
    if (!(from >= 4000 && from <= 384000)) throw new PronError("sampleRate is out of range");
    [this.#from, this.#to] = [from, to];
    // A sinc under a Hann window.
    Resampler.#kernel ??= Float32Array.from({ length: ZERO_CROSSINGS * KERNEL_STEPS + 1 }, (_, at) => {
      const x = (Math.PI * at) / KERNEL_STEPS;
      return at ? (Math.sin(x) / x) * Math.cos(x / ZERO_CROSSINGS / 2) ** 2 : 1;
    });
  }

  convert(samples, isLast) {
    const held = new Float32Array(this.#held.length + samples.length);
    held.set(this.#held);
    held.set(samples, this.#held.length);
    const step = this.#from / this.#to;
    const cutoff = 0.95 * Math.min(1, 1 / step);
    const reach = ZERO_CROSSINGS / cutoff;
    const ready = Math.floor((this.#dropped + held.length - (isLast ? 0 : reach)) / step);
    const converted = new Int16Array(Math.max(ready - this.#made, 0));
    for (let index = 0; index < converted.length; index++) {
      const centre = this.#made++ * step - this.#dropped;
      const end = Math.min(centre + reach, held.length);
      let sum = 0;
      for (let at = Math.max(Math.ceil(centre - reach), 0); at < end; at++)
        sum += held[at] * Resampler.#kernel[Math.round(Math.abs(at - centre) * cutoff * KERNEL_STEPS)];
      converted[index] = toInt16((sum * cutoff) / 32768);
    }
    const spent = Math.max(Math.floor(this.#made * step - this.#dropped - reach), 0);
    this.#held = held.subarray(spent);
    this.#dropped += spent;
    return converted;
  }
}

/** An instance of pron.wasm, whose memory is taken from the bottom up. */
class Core {
  constructor(exports) {
    this.exports = exports;
    this.top = exports.__heap_base.value;
  }

  take(size) {
    const { memory } = this.exports;
    const start = Math.ceil(this.top / 16) * 16;
    const lacking = start + size - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    this.top = start + size;
    return start;
  }

  /** Valid only until memory is next taken. */
  view(kind, start, count) {
    return new kind(this.exports.memory.buffer, start, count);
  }

  put(values) {
    const start = this.take(values.byteLength);
    this.view(values instanceof Uint8Array ? Uint8Array : Uint32Array, start).set(values);
    return start;
  }

  text(start) {
    const bytes = this.view(Uint8Array, start);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  /** What a call that is like snprintf writes. */
  written(name, ...values) {
    const top = this.top;
    const size = this.exports[name](...values, 0, 0) + 1;
    const start = this.take(size);
    this.exports[name](...values, start, size);
    this.top = top;
    return this.text(start);
  }

  /** With the advice and the display made now, while the result lies in the arena. */
  result(start) {
    const advice = new Map();
    for (let index = 0, name; (name = this.exports.pron_advice_language(index)); index++)
      advice.set(this.text(name), this.written("pron_result_advice", start, name));
    const units = this.written("pron_result_display_json", start);
    const lines = (language = "en") => {
      const found = advice.get(String(language).split(/[-_]/)[0].toLowerCase());
      if (found !== undefined) return found.split("\n").slice(0, -1);
      throw new PronError(`no advice in ${language}: this build has [${[...advice.keys()]}]`);
    };
    return Object.defineProperties(JSON.parse(this.written("pron_result_json", start)), {
      advice: { value: lines },
      display: { value: () => JSON.parse(units || "[]") },
    });
  }

  check(error, detail = "") {
    if (error) throw new PronError(this.text(this.exports.pron_error_message(error)) + detail);
  }
}

/** A scorer or a passage, begun in the core's memory. */
class Run {
  #isCurrent;
  #session;
  #sessionAt = 0;
  #handle;
  #chunk;
  #resampler;

  constructor({ core, model, sampleRate, isCurrent }, [measure, begin], text, seconds, options) {
    this.core = core;
    this.#isCurrent = isCurrent;
    this.#session = options.session;
    if ((options.sampleRate ?? sampleRate) !== sampleRate)
      this.#resampler = new Resampler(options.sampleRate, sampleRate);
    if (this.#session?.length !== undefined && this.#session.length !== SESSION_BYTES)
      throw new PronError(`a session has ${SESSION_BYTES} bytes`);
    if (this.#session) this.#sessionAt = core.put(this.#session);
    this.out = core.take(64);
    this.#chunk = core.take(2 * CHUNK_SAMPLES);

    const texts = [text ?? []].flat().map((one) => {
      if (typeof one !== "string" || one.includes("\0"))
        throw new PronError("a text is a string with no NUL in it");
      return new TextEncoder().encode(`${one}\0`);
    });
    const request = this.#request(texts, seconds, options);
    const error = core.exports[measure](model, request, this.out, this.out + 4);
    const [size, index, start, length] = core.view(Uint32Array, this.out, 4);
    const fault = error && length && texts[index].subarray(start, start + length);
    core.check(error, fault ? `: ${new TextDecoder().decode(fault)}` : "");
    core.check(core.exports[begin](model, request, core.take(size), size, this.out));
    [this.#handle] = core.view(Uint32Array, this.out, 1);
  }

  /** A pron_request, field by field. */
  #request(texts, seconds, options) {
    const { core } = this;
    const { waitSeconds = 0, pauseSeconds = 0 } = options;
    return core.put(
      Uint32Array.of(
        core.put(Uint32Array.from(texts, (one) => core.put(one))),
        texts.length,
        Math.max(milliseconds(options[seconds] ?? 30, seconds), 1),
        placeIn(METHODS, options.method ?? "default", "method"),
        (options.measures ? 1 : 0) | (options.pitch ? 2 : 0),
        this.#sessionAt,
        milliseconds(waitSeconds, "waitSeconds"),
        milliseconds(pauseSeconds, "pauseSeconds"),
        placeIn(STRICTNESSES, options.strictness ?? "normal", "strictness"),
      ),
    );
  }

  /** Returns the first words that it wrote at `out`. */
  call(name, ...values) {
    if (!this.#isCurrent()) throw new PronError("its scorer has since begun another recording");
    this.core.check(this.core.exports[name](this.#handle, ...values));
    return this.core.view(Uint32Array, this.out, 3).slice();
  }

  /** Calls `take` with the place and the length of each piece. No samples mean the end. */
  give(samples, take) {
    if (this.#resampler) {
      const scaled = samples instanceof Float32Array ? samples.map(toInt16) : samples;
      samples = this.#resampler.convert(scaled ?? [], !samples);
    }
    for (let done = 0; done < samples?.length; done += CHUNK_SAMPLES) {
      const part = samples.subarray(done, done + CHUNK_SAMPLES);
      if (this.#isCurrent())
        this.core
          .view(Int16Array, this.#chunk)
          .set(part instanceof Int16Array ? part : part.map(toInt16));
      take(this.#chunk, part.length);
    }
  }

  progress(name) {
    const [word, started, finished] = new Int32Array(this.call(name, this.out).buffer);
    return { word: word < 0 ? null : word, started: !!started, finished: !!finished };
  }

  result(start) {
    this.#session?.set(this.core.view(Uint8Array, this.#sessionAt, SESSION_BYTES));
    return this.core.result(start);
  }
}

class Stream {
  #run;
  #take = (start, count) => this.#run.call("pron_feed", start, count);

  constructor(place, text, options) {
    this.#run = new Run(place, ["pron_arena_size", "pron_begin"], text, "maxSeconds", options);
  }

  feed(samples) {
    checkSamples(samples);
    this.#run.give(samples, this.#take);
    return this.#run.progress("pron_get_progress");
  }

  finish() {
    this.#run.give(null, this.#take);
    const [result] = this.#run.call("pron_finish", this.#run.out);
    return this.#run.result(result);
  }
}

class Passage {
  sentences = [];
  #run;
  #bytes;

  constructor(place, text, options) {
    if (typeof text !== "string") throw new PronError("a passage is one text");
    const calls = ["pron_passage_size", "pron_passage_begin"];
    this.#run = new Run(place, calls, text, "sentenceSeconds", options);
    this.#bytes = new TextEncoder().encode(text);
  }

  #keep(sentence) {
    if (!sentence) return false;
    const [index, bytes, result] = this.#run.core.view(Uint32Array, sentence, 3);
    const offset = this.#bytes.subarray(0, bytes).filter((byte) => byte >> 6 !== 2).length;
    return this.sentences.push({ index, offset, result: this.#run.result(result) });
  }

  #take = (start, count) => {
    const { out } = this.#run;
    while (count) {
      const [taken, sentence] = this.#run.call("pron_passage_feed", start, count, out, out + 4);
      this.#keep(sentence);
      start += 2 * taken;
      count -= taken;
    }
  };

  feed(samples) {
    checkSamples(samples);
    this.#run.give(samples, this.#take);
    return this.#run.progress("pron_passage_progress");
  }

  finish() {
    const run = this.#run;
    run.give(null, this.#take);
    while (this.#keep(run.call("pron_passage_finish", run.out)[0]));
    run.call("pron_passage_summarize", run.out);
    return JSON.parse(run.core.written("pron_passage_summary_json", run.out));
  }
}

export class Scorer {
  #core;
  #model;
  #floor;
  #recordings = 0;

  static async load(pack, { wasm = new URL("pron.wasm", import.meta.url), taiwan } = {}) {
    const [code, bytes] = await Promise.all([bytesOf(wasm), bytesOf(pack)]);
    const { instance } = await WebAssembly.instantiate(code);
    return new Scorer(new Core(instance.exports), bytes, taiwan ? OPEN_TAIWAN : 0);
  }

  constructor(core, pack, flags) {
    this.#core = core;
    this.#model = core.take(MODEL_BYTES);
    core.check(core.exports.pron_model_open(this.#model, core.put(pack), pack.length, flags));
    const info = core.take(32);
    core.check(core.exports.pron_model_get_info(this.#model, info));
    const [description, , kernels, sampleRate] = core.view(Uint32Array, info, 4);
    const { name, language } = JSON.parse(core.text(description));
    this.info = { name, language, sampleRate, kernels: core.text(kernels) };
    this.#floor = core.top;
  }

  session() {
    const core = this.#core;
    const start = core.take(SESSION_BYTES);
    core.check(core.exports.pron_session_init(this.#model, start));
    core.top = start;
    return core.view(Uint8Array, start, SESSION_BYTES).slice();
  }

  /** Frees the memory of the last recording. */
  #place() {
    const own = ++this.#recordings;
    this.#core.top = this.#floor;
    const isCurrent = () => own === this.#recordings;
    return { core: this.#core, model: this.#model, sampleRate: this.info.sampleRate, isCurrent };
  }

  stream(text, options = {}) {
    return new Stream(this.#place(), text, options);
  }

  passage(text, options = {}) {
    return new Passage(this.#place(), text, options);
  }

  score(samples, text, options = {}) {
    checkSamples(samples);
    const maxSeconds = samples.length / (options.sampleRate ?? this.info.sampleRate);
    const stream = this.stream(text, { ...options, maxSeconds, waitSeconds: 0 });
    stream.feed(samples);
    return stream.finish();
  }
}

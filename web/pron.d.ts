/** Bytes, or where to fetch them from. In Node, also a file's path. */
export type Source = ArrayBuffer | ArrayBufferView | URL | string;
/** Mono, at the scorer's rate unless `sampleRate` is given. Floats run from -1 to 1. */
export type Samples = Int16Array | Float32Array;
/** A text to read, several allowed answers, or null for free speech. */
export type Text = string | string[] | null;
export type Verdict = "right" | "doubtful" | "wrong" | null;

export interface Options {
  /** Of the samples, such as an AudioContext's. */
  sampleRate?: number;
  method?: "default" | "rank";
  strictness?: "lenient" | "normal" | "strict";
  measures?: boolean;
  pitch?: boolean;
  /** From `Scorer.session`. It is updated in place, and can be saved as it is. */
  session?: Uint8Array;
}

export interface StreamOptions extends Options {
  /** The audio that is kept; 30 by default. */
  maxSeconds?: number;
  /** How long to wait for speech, which does not count against `maxSeconds`. */
  waitSeconds?: number;
  /** The pause that ends an unfinished text. */
  pauseSeconds?: number;
}

export interface PassageOptions extends Omit<StreamOptions, "maxSeconds"> {
  /** A sentence that takes longer comes in parts; 30 by default. */
  sentenceSeconds?: number;
}

export interface Progress {
  word: number | null;
  started: boolean;
  finished: boolean;
}

interface Item {
  text: string;
  start: number | null;
  end: number | null;
  score: number | null;
  verdict: Verdict;
}

export interface Phone extends Item {
  rank: number | null;
  heard: string | null;
  added_before: string | null;
  added_after: string | null;
}

export interface Tone {
  expected: number;
  heard: number | null;
  rank: number | null;
  score: number | null;
  verdict: Verdict;
}

export interface Syllable extends Item {
  rank: number | null;
  heard: string | null;
  mispronounced: boolean;
  wrong_tone: boolean;
  tone: Tone | null;
  stress: { expected: number; heard: number | null } | null;
  phones: Phone[];
  /** Its hanzi in the text. */
  character: string | null;
}

export interface Word extends Item {
  error: "mispronounced" | "omitted" | "inserted" | null;
  insertion: "repetition" | "restart" | "hesitation" | null;
  stress_score: number | null;
  stress_error: "wrong_syllable" | "swapped" | "not_distinct" | "on_unstressed" | null;
  guessed: boolean;
  unscored: boolean;
  syllables: Syllable[];
  /** Where it starts in the result's text, in code points; null if it was inserted. */
  offset: number | null;
}

export interface Intonation {
  expected: "rise" | "fall" | null;
  heard: "rise" | "fall" | "level" | null;
  verdict: Verdict;
}

export interface Phrase {
  text: string;
  start: number | null;
  end: number | null;
  first_word: number;
  word_count: number;
  intonation: Intonation;
}

/** A Mandarin syllable, or else a word, in pinyin, zhuyin or IPA. */
export interface Unit {
  /** Its place in the result's words, and in that word's syllables. */
  word: number;
  syllable: number | null;
  label: string;
  verdict: "right" | "doubtful" | "wrong" | "omitted" | "inserted" | "unscored";
  expected: string;
  /** Empty unless it differs. */
  heard: string;
  score: number | null;
  start: number | null;
  end: number | null;
  faults: {
    kind: "tone" | "sound" | "added" | "stress";
    expected: string;
    heard: string | null;
    is_sure: boolean;
    topics: string[];
  }[];
  sounds: (Omit<Item, "text"> & { phone: string; label: string; heard: string | null })[];
  /** The syllables of a longer word, with their stress. */
  beats: { label: string; expected: number | null; heard: number | null }[];
}

/** As `pron score --json` prints it: see docs/scores.md. */
export interface Result {
  status: "ok" | "no_speech" | "off_text";
  warnings: string[];
  text: string;
  choice: number | null;
  duration: number;
  score: number;
  grade: "bad" | "medium" | "good";
  accuracy: number | null;
  tone: number | null;
  fluency: number | null;
  prosody: number | null;
  completeness: number | null;
  words: Word[];
  pauses: { start: number; end: number }[];
  measures: Record<string, unknown> | null;
  pitch: { start: number; step: number; hz: number[] } | null;
  variant: "TW" | null;
  model: string;
  language: string;
  medium_from: number;
  good_from: number;
  words_per_minute: number | null;
  monotone: boolean | null;
  phrases: Phrase[];
  /** In "en" or "zh": a reason and a next step to a line, the most important first. */
  advice(language?: string): string[];
  display(): Unit[];
}

export interface Stream {
  feed(samples: Samples): Progress;
  finish(): Result;
}

/** Its result's text starts at `offset` in the passage, in code points. */
export interface Sentence {
  index: number;
  offset: number;
  result: Result;
}

export interface PassageSummary
  extends Pick<Result, "duration" | "score" | "grade" | "accuracy" | "tone" | "fluency" | "prosody"> {
  sentence_count: number;
  sentences_read: number;
  mispronounced_words: number;
  completeness: number;
}

export interface Passage {
  /** It grows as the reader moves on. One that is read again comes again. */
  readonly sentences: Sentence[];
  feed(samples: Samples): Progress;
  /** Adds the last sentences that were read, and then those that were not. */
  finish(): PassageSummary;
}

export class PronError extends Error {}

export class Scorer {
  private constructor();
  /** `wasm` is pron.wasm, by default beside this module. */
  static load(pack: Source, options?: { wasm?: Source; taiwan?: boolean }): Promise<Scorer>;
  readonly info: { name: string; language: string; sampleRate: number; kernels: string };
  session(): Uint8Array;
  score(samples: Samples, text: Text, options?: Options): Result;
  /** A scorer has one recording at a time: this ends any earlier stream. */
  stream(text: Text, options?: StreamOptions): Stream;
  /** The same, judged sentence by sentence. */
  passage(text: string, options?: PassageOptions): Passage;
}

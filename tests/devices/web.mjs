// node web.mjs SITE: scores each line of cases.jsonl through the ES module, and prints its outcome.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const { Scorer, PronError } = await import(pathToFileURL(`${process.argv[2]}/pron.js`));

function read(scorer, samples, text, options, chunk) {
  const passage = scorer.passage(text, options);
  for (let done = 0; done < samples.length; done += chunk)
    passage.feed(samples.subarray(done, done + chunk));
  const summary = passage.finish();
  const shown = passage.sentences.map(({ result }) => [result.advice("zh-CN"), result.display()]);
  return { summary, sentences: passage.sentences, shown };
}

function score(scorer, { audio, text, options, chunk, floats, interrupted, passage }) {
  let samples = Int16Array.from(audio);
  if (floats) samples = Float32Array.from(samples, (sample) => sample / 32768);
  if (passage) return read(scorer, samples, text, options, chunk);
  if (!chunk) return { result: scorer.score(samples, text, options) };
  const session = options.session && scorer.session();
  const stream = scorer.stream(text, { ...options, session });
  if (interrupted) scorer.stream(text);
  let progress;
  for (let done = 0; done < samples.length; done += chunk)
    progress = stream.feed(samples.subarray(done, done + chunk));
  return { result: stream.finish(), progress, session: session && Buffer.from(session).toString("hex") };
}

for (const line of readFileSync("cases.jsonl", "utf8").trim().split("\n")) {
  const one = JSON.parse(line);
  try {
    const scorer = await Scorer.load(one.pack);
    console.log(JSON.stringify({ ...score(scorer, one), kernels: scorer.info.kernels }));
  } catch (error) {
    if (!(error instanceof PronError)) throw error;
    console.log(JSON.stringify({ error: error.message }));
  }
}

// node time_web.mjs SITE PACK AUDIO TEXT: the seconds to load the pack, and the least to score.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [site, pack, audio, text] = process.argv.slice(2);
const { Scorer } = await import(pathToFileURL(`${site}/pron.js`));
const samples = new Int16Array(new Uint8Array(readFileSync(audio)).buffer);

async function seconds(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

let scorer;
const times = [await seconds(async () => (scorer = await Scorer.load(pack)))];
for (let pass = 0; pass < 6; pass++) times.push(await seconds(() => scorer.score(samples, text)));
console.log(times[0], times[1], Math.min(...times.slice(1)));

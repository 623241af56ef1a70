// node time_web.mjs SITE PACK AUDIO TEXT: seconds of CPU to load the pack, to score the first time,
// and to score at best.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [site, pack, audio, text] = process.argv.slice(2);
const { Scorer } = await import(pathToFileURL(`${site}/pron.js`));
const samples = new Int16Array(new Uint8Array(readFileSync(audio)).buffer);

async function seconds(work) {
  const started = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(started);
  return (user + system) / 1e6;
}

let scorer;
const times = [await seconds(async () => (scorer = await Scorer.load(pack)))];
for (let pass = 0; pass < 6; pass++) times.push(await seconds(() => scorer.score(samples, text)));
console.log(times[0], times[1], Math.min(...times.slice(1)));

"""How well a Mandarin pack knows natives' syllables and tones, and notices constructed errors."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from pron_embedded import PronError, Result, Syllable
from pron_tools.core.scorer import ReplayingScorer
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.kaldi import read_column
from pron_tools.corpora.layouts import read_corpus
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.errors import ErrorMaker, PinyinText, SyllableError, certain_tone
from pron_tools.learning.measures.corpus import problem_notes
from pron_tools.lexicon import TextReader
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.pack.container import read_pack
from pron_tools.reports.contests import NearSounds
from pron_tools.reports.readings import Reading
from pron_tools.reports.table import Cell, Table, confusion
from pron_tools.statistics import sample, share

_NEUTRAL = 5
_CHANGES_A_RECORDING = 4
_RECORDINGS_TO_KNOW_A_VOICE = 3
_ROWS = {
    "first": "right syllable ranks first",
    "five": "right syllable in the first five",
    "tone first": "right tone ranks first",
    "tone known": "the same, speaker's range known",
    "tone gmm": "the same, unknown, by --method rank",
    "flagged": "natives' syllables flagged",
    "sound flagged": "  for their sound, or not scored",
    "tone flagged": "  for their tone",
    "doubted": "natives' other syllables doubted",
    "miscued": "natives' recordings with an omission or insertion",
    "slip": "real slips flagged",
    "no slip": "  the same speaker's other syllables",
    "slip sound": "real slips flagged for their sound",
    "no slip sound": "  the other syllables, for their sound",
    "light": "natives' neutral tones flagged",
    "full": "a full tone for a neutral one is flagged",
    "tones bad": "a text with every tone changed is graded bad",
    "tone": "a changed tone is flagged",
    "unrelated": "an unrelated syllable is flagged",
    "near": "a near sound scores below the true one",
    "near flagged": "a near sound is flagged",
    "own text": "own text scores above another's",
    "good": "natives' recordings graded good",
}
_NOTES = (
    "Changed tones, unrelated syllables and near sounds (the contests' rivals) are "
    "constructed: the recording is scored against a text with one syllable changed.",
    "Tones count where the text allows one full tone only. A refused or omitted syllable counts "
    "as wrong and as flagged. The range is known after three recordings in a session.",
    "A real slip is a syllable whose sounds, in the corpus's pinyin, are no reading of its text.",
)


def syllables_of(result: Result, count: int) -> list[Syllable | None]:
    """One for each of the text's `count` syllables; None where it was not scored."""
    found = [one for word in result.words if word.error != "inserted" for one in word.syllables]
    if result.status != "ok" or len(found) != count:
        return [None] * count
    return [None if syllable.start is None else syllable for syllable in found]


def _heard_tone(syllable: Syllable | None) -> int | None:
    return syllable.tone.heard if syllable and syllable.tone else None


class _Trial:
    def __init__(self, pack: Path) -> None:
        self._scorer, self._reader = ReplayingScorer(pack), TextReader(read_pack(pack))
        self._random = np.random.default_rng(0)
        self._errors = ErrorMaker(self._reader, rivals_of(self._reader.inventory)[0], self._random)
        self._sessions: dict[str, Any] = defaultdict(self._scorer.session)
        self._heard: Counter[str] = Counter()
        self.near = NearSounds(pack)
        self._last_text: str | None = None
        self.outcomes: dict[str, list[object]] = defaultdict(list)
        self.tones: list[tuple[int, int | None]] = []

    def add(self, utterance: Utterance, pinyin: Sequence[str]) -> None:
        frames = self._scorer.extract(load_audio(utterance), sample_rate=16000)
        result = self._scorer.score_features(frames, utterance.text)
        count = len(PinyinText(self._reader, utterance.text).slots)
        own = syllables_of(result, count)
        script = PinyinText(self._reader, utterance.text, [one.text if one else "" for one in own])
        self.outcomes["good"].append(result.grade == "good")
        for syllable in own:
            rank = syllable.rank if syllable else None
            sound, tone = not syllable or syllable.mispronounced, syllable and syllable.wrong_tone
            self.outcomes["first"].append(rank == 1)
            self.outcomes["five"].append(rank and rank <= 5)
            self.outcomes["flagged"].append(sound or tone)
            self.outcomes["sound flagged"].append(sound)
            self.outcomes["tone flagged"].append(tone)
            verdicts = (
                (syllable.verdict, syllable.tone and syllable.tone.verdict) if syllable else ()
            )
            self.outcomes["doubted"].append("doubtful" in verdicts and not (sound or tone))
            if syllable and syllable.tone and syllable.tone.expected == _NEUTRAL:
                self.outcomes["light"].append(tone)
        self.outcomes["miscued"].append(
            any(w.error in ("omitted", "inserted") for w in result.words)
        )
        self.near.add(Reading(self._scorer, utterance, frames, result))
        self._add_slips(script, own, pinyin)
        self._add_wrong_tones(frames, script)
        self._add_tones(utterance, frames, script, own)
        for change in ("tone", "unrelated", "near"):
            self._add_changes(frames, script, own, change)
        if self._last_text not in (None, utterance.text):
            other = self._scorer.score_features(frames, self._last_text)
            self.outcomes["own text"].append(result.score > other.score)
        self._last_text = utterance.text

    def _add_slips(
        self, script: PinyinText, own: Sequence[Syllable | None], pinyin: Sequence[str]
    ) -> None:
        if len(pinyin) != len(own):
            return
        for slot, syllable, said in zip(script.slots, own, pinyin, strict=True):
            right = {f"{one[0].name}{ending}" for one in slot for ending in ("", "r")}
            kind = "no slip" if said.rstrip("012345") in right else "slip"
            sound, tone = not syllable or syllable.mispronounced, syllable and syllable.wrong_tone
            self.outcomes[kind].append(sound or tone)
            self.outcomes[f"{kind} sound"].append(sound)

    def _add_wrong_tones(self, frames: Any, script: PinyinText) -> None:
        certain = [number for number, slot in enumerate(script.slots) if certain_tone(slot)]
        if not certain:
            return
        changes = {number: self._errors.in_syllable(script, number, "tone") for number in certain}
        if all(changes.values()):
            text = script.text({number: one for number, one in changes.items() if one})
            self.outcomes["tones bad"].append(
                self._scorer.score_features(frames, text).grade == "bad"
            )
        number = int(self._random.choice(certain))
        result = self._scorer.score_features(
            frames, script.text({number: script.lightened(number)})
        )
        changed = syllables_of(result, len(script.slots))[number]
        self.outcomes["full"].append(changed and changed.wrong_tone)

    def _add_tones(
        self, utterance: Utterance, frames: Any, script: PinyinText, own: Sequence[Syllable | None]
    ) -> None:
        score, session = self._scorer.score_features, self._sessions[utterance.speaker]
        known = syllables_of(score(frames, utterance.text, session=session), len(own))
        by_gmm = syllables_of(score(frames, utterance.text, method="rank"), len(own))
        self._heard[utterance.speaker] += 1
        for number, tone in enumerate(map(certain_tone, script.slots)):
            if tone:
                self.tones.append((tone, _heard_tone(own[number])))
                self.outcomes["tone first"].append(_heard_tone(own[number]) == tone)
                self.outcomes["tone gmm"].append(_heard_tone(by_gmm[number]) == tone)
                if self._heard[utterance.speaker] > _RECORDINGS_TO_KNOW_A_VOICE:
                    self.outcomes["tone known"].append(_heard_tone(known[number]) == tone)

    def _add_changes(
        self, frames: Any, script: PinyinText, own: Sequence[Syllable | None], change: SyllableError
    ) -> None:
        for number in self._random.permutation(len(own))[:_CHANGES_A_RECORDING].tolist():
            spelling = self._errors.in_syllable(script, number, change)
            if spelling is None:
                continue
            result = self._scorer.score_features(frames, script.text({number: spelling}))
            true, changed = own[number], syllables_of(result, len(own))[number]
            if change == "tone":
                self.outcomes[change].append(not changed or changed.wrong_tone)
            elif change == "unrelated":
                self.outcomes[change].append(not changed or changed.mispronounced)
            else:
                self.outcomes[change].append(
                    true and (changed.score if changed else 0) < true.score
                )
                self.outcomes["near flagged"].append(not changed or changed.mispronounced)


def measure(
    pack: Path, utterances: Sequence[Utterance], pinyin: Mapping[str, str] | None = None
) -> list[Table]:
    """`pinyin` is what was really said, by recording, where the corpus has it."""
    trial, problems = _Trial(pack), []
    # Shuffled, as corpora are sorted by syllable and a session must not hear one tone only.
    shuffled = [
        utterances[index] for index in np.random.default_rng(0).permutation(len(utterances))
    ]
    for utterance in tqdm(shuffled, "Mandarin", leave=False, disable=None):
        try:
            trial.add(utterance, (pinyin or {}).get(utterance.id, "").split())
        except PronError as error:
            problems.append(f"{utterance.id}: {error}")
    rows: list[list[Cell]] = [["syllables", len(trial.outcomes["first"])]]
    rows += [[title, share(trial.outcomes[key])] for key, title in _ROWS.items()]
    notes = [*_NOTES, *problem_notes(problems)]
    return [
        Table("Mandarin syllables and tones", ["measure", "value"], rows, notes),
        confusion("Tones", [1, 2, 3, 4], trial.tones),
        trial.near.table(),
    ]


def report(pack: Path, corpus: Path, limit: int | None) -> list[Table]:
    if "SYLL" not in read_pack(pack):
        return []
    pinyin = read_column(corpus / "pinyin") if (corpus / "pinyin").exists() else None
    return measure(pack, sample(read_corpus(corpus), limit), pinyin)

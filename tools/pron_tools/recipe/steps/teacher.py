"""From first alignments to a Whisper teacher's alignments and posteriors."""

from collections.abc import Sequence
from pathlib import Path

from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.layouts import read_corpus
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.acoustic import topology
from pron_tools.learning.acoustic.clips import FRAMES_PER_STEP, UNLABELLED
from pron_tools.learning.acoustic.targets import Target, teach_other_language, teach_own_language
from pron_tools.learning.acoustic.teacher import Hearing, train_head
from pron_tools.learning.acoustic.whisper import Encoder, sample_voices
from pron_tools.pack.features import FeatureSettings
from pron_tools.pack.hmms import HmmSet
from pron_tools.recipe.recordings import Recording
from pron_tools.recipe.settings import TeacherSettings
from pron_tools.reference.alignment import Alignment


def other_speech(settings: TeacherSettings, root: Path) -> list[Utterance]:
    usable = (
        [one for one in read_corpus(root / path) if not one.problem]
        for path in settings.other_corpora
    )
    return [one for corpus in usable for one in sample_voices(corpus, settings.other_seconds)]


def teach(
    recordings: Sequence[Recording],
    alignments: Sequence[Alignment | None],
    others: Sequence[Utterance],
    hmms: HmmSet,
    features: FeatureSettings,
    settings: TeacherSettings,
    seed: int,
) -> list[Target]:
    """For the recordings, then the others. Those that the teacher does not hear, or cannot align,
    keep their phones."""
    evened = [one and topology.evened(one, hmms) for one in alignments]
    aligned = {
        one.utterance: (number, one, alignment)
        for number, (one, alignment) in enumerate(zip(recordings, evened, strict=True))
        if alignment
    }
    heard = sample_voices(list(aligned), settings.seconds)
    numbers, chosen, firsts = zip(*map(aligned.__getitem__, heard), strict=True)
    encoder = Encoder(settings.model, settings.layers)
    hearing, labels = Hearing(encoder, heard), [one.emissions for one in firsts]
    trusted = [own.copy() for own in labels]
    for own, recording, alignment in zip(trusted, chosen, firsts, strict=True):
        own[recording.doubted_steps(alignment)] = UNLABELLED
    head = train_head(hearing, trusted, hmms.emission_count, settings.updates, seed)
    taught = teach_own_language(head, hearing, [one.transcript for one in chosen], labels, hmms)
    targets = [Target(alignment) for alignment in evened]
    for number, target in zip(numbers, taught, strict=True):
        if target.alignment:
            targets[number] = target
    if not others:
        return targets
    frame_counts = (features.frame_count(len(load_audio(one))) for one in others)
    step_counts = [-(-count // FRAMES_PER_STEP) for count in frame_counts]
    return targets + teach_other_language(head, Hearing(encoder, others), step_counts)

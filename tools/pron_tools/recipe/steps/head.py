"""The recipe step that gives a pack its scoring head."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from pron_embedded import PronError
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.ratings.speechocean import find_scores, read_marks
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.disturbance import scenes_for
from pron_tools.learning.errors import ErrorMaker
from pron_tools.learning.head.constructed import TextChanger
from pron_tools.learning.head.examples import Example, ExampleMaker, vocabulary
from pron_tools.learning.labels import Labelled, from_experts
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.lexicon.script import TextReader
from pron_tools.pack.container import Sections
from pron_tools.pack.features import decode_features
from pron_tools.pack.inventory import decode_inventory
from pron_tools.parallel import in_batches
from pron_tools.recipe.cache import Step, digest
from pron_tools.statistics import sample


def make_examples(
    pack: Sections,
    learners: Sequence[tuple[Utterance, Labelled]],
    natives: Sequence[Utterance],
    copies: int,
) -> list[Example]:
    inventory, rate = decode_inventory(pack), decode_features(pack).sample_rate
    scenes = scenes_for(natives or [one for one, _ in learners], rate, among_talkers=bool(natives))
    rivals = [rival for rival in rivals_of(inventory)[0] if not rival.spelling]
    words = vocabulary([labelled for _, labelled in learners])

    def make(number: int, batch: Sequence[tuple[Utterance, Labelled | None]]) -> Iterator[Example]:
        random = np.random.default_rng(number)
        maker = ExampleMaker(pack, inventory.vowels, random, scenes)
        changer = TextChanger(ErrorMaker(TextReader(pack), rivals, random), inventory, words)
        for utterance, rated in batch:
            pcm = load_audio(utterance, rate)
            if rated:
                yield from maker.of_learner(pcm, rated, changer, copies)
                yield from maker.of_learners_words(pcm, rated, changer)
            else:
                for piece, labelled in maker.native_pieces(pcm, utterance.text):
                    yield from maker.of_native(piece, labelled, changer)

    return in_batches(make, [*learners, *((one, None) for one in natives)], "the head's examples")


def fit(
    pack: Sections,
    corpora: Sequence[Corpus],
    folder: Path,
    *,
    steps: int = 4000,
    disturbed_copies: int = 4,
    native_recordings: int = 2000,
    use_held_out: bool = False,
) -> Sections:
    """A corpus with speechocean762's marks is learners'; any other is natives'. `use_held_out`
    is for the last run, once the settings are chosen."""
    from pron_tools.learning.head import training  # needs torch

    learners: list[tuple[Utterance, Labelled]] = []
    natives: list[Utterance] = []
    for corpus in corpora:
        utterances = [*corpus.train, *(corpus.held_out if use_held_out else ())]
        if find_scores(corpus.path):
            marks = read_marks(corpus.path)
            learners += [
                (one, from_experts(marks[one.id])) for one in utterances if one.id in marks
            ]
        else:
            natives += sample(utterances, native_recordings)
    if not learners:
        raise PronError("the head needs a corpus with phone, word and sentence marks (scores.json)")
    sources = (learners, natives, disturbed_copies)
    inputs = (digest(sorted(pack.items())), sources)
    examples = Step(folder, "examples", inputs, lambda _: make_examples(pack, *sources))
    return training.train(examples.result(), steps).sections()

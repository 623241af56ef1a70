"""A pack from HTK model files and their HCopy configuration."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from pron_embedded import PronError
from pron_embedded.internal import read_text_file, shipped_packs
from pron_tools.exchange.files import NOT_CALIBRATED, read_bytes
from pron_tools.exchange.foreign import HTK, refuse_foreign
from pron_tools.exchange.htk.config import parse_vectors, states_rate
from pron_tools.exchange.htk.convert import convert_models
from pron_tools.exchange.htk.language import choose_inventory, lexicon_sections
from pron_tools.exchange.htk.mmf import HtkModel, parse_models, tied_models
from pron_tools.exchange.htk.names import PAUSES, split_name
from pron_tools.exchange.htk.vectors import widened
from pron_tools.lexicon import read_dictionary
from pron_tools.lexicon.dictionary import Entries
from pron_tools.lexicon.escapes import unescape
from pron_tools.pack.container import Sections, encode_description, read_pack
from pron_tools.pack.features import FeatureSettings, decode_features, encode_features
from pron_tools.pack.gmm import encode_gmms
from pron_tools.pack.hmms import encode_hmms
from pron_tools.pack.inventory import Inventory, decode_inventory, encode_inventory
from pron_tools.pack.scoring import Scoring, encode_scoring
from pron_tools.pack.stress import without_vowel_quality

_PHONE_RANK_LIMIT = 20
_MONOPHONE_STATES = 250


@dataclass(frozen=True)
class HtkSource:
    models: Sequence[Path]
    config: Path
    language: str
    tied_list: Path | None = None
    lexicon: Path | None = None
    vowels: Sequence[str] = ()
    pauses: Sequence[str] = PAUSES
    sample_rate: int | None = None
    drop_skips: bool = False


def _prosody(language: str, inventory: Inventory, features: FeatureSettings) -> Sections:
    """The shipped tone and stress models suit any sounds, as far as they read pitch and level."""
    path = shipped_packs().get(language)
    shipped = read_pack(path) if path else {}
    if not shipped or decode_features(shipped).frame_ms != features.frame_ms:
        return {}
    models = {"TONE": shipped["TONE"]} if "TONE" in shipped else {}
    if "STRS" in shipped and decode_inventory(shipped) == inventory:
        models["STRS"] = without_vowel_quality(shipped["STRS"], len(inventory.phones))
    return models


def _scoring(inventory: Inventory, state_count: int) -> Scoring:
    """Speech outside the text is matched by the best of all states. The best of thousands fits
    anything, and would take right words' speech from them, so it pays more for each step."""
    usual = Scoring() if inventory.syllables else Scoring(rank_limit=_PHONE_RANK_LIMIT)
    surcharge = 0.5 * math.log10(max(state_count / _MONOPHONE_STATES, 1))
    return replace(usual, insertion_step_cost=usual.insertion_step_cost + surcharge)


def _feature_notes(features: FeatureSettings, is_rate_known: bool) -> list[str]:
    guess = "" if is_rate_known else ", for want of SOURCERATE: if it is wrong, give --sample-rate"
    notes = [f"The features are computed at {features.sample_rate} Hz{guess}."]
    if features.running_mean:
        notes.append("_Z uses the mean of the speech so far, not of the whole recording.")
    if features.normalise_energy:
        notes.append("ENORMALISE uses the peak so far, not that of the whole recording.")
    return notes


def _logical_models(models: dict[str, HtkModel], tied_list: Path | None) -> dict[str, HtkModel]:
    if not tied_list:
        return models
    if not (names := read_text_file(tied_list)).strip():
        raise PronError(f"{tied_list} is empty")
    return tied_models(models, names, str(tied_list))


def _dictionary(path: Path, phones: set[str]) -> Entries:
    """HTK's tools escape a dictionary's phones as they do a model's name, and people do not."""
    return {
        word: [tuple(p if p in phones else unescape(p) for p in reading) for reading in readings]
        for word, readings in read_dictionary(path).items()
    }


def import_models(source: HtkSource, name: str) -> tuple[Sections, list[str]]:
    """The pack; then a summary, and where the pack departs from HTK."""
    for path in source.models:
        refuse_foreign(path, HTK)
    found = parse_models((path, read_bytes(path)) for path in source.models)
    config, language = read_text_file(source.config), source.language
    vectors = parse_vectors(config, str(source.config), found.kind, source.sample_rate)
    if vectors.size != found.vector_size:
        raise PronError(
            f"{source.config} gives {vectors.size} features; the model takes {found.vector_size}"
        )
    models = _logical_models(found.models, source.tied_list)
    phones = {split_name(model).phone for model in models}
    entries = _dictionary(source.lexicon, phones) if source.lexicon else None
    inventory = choose_inventory(language, entries, phones, source.vowels)
    hmms, mixtures, notes = convert_models(models, inventory, source.pauses, source.drop_skips)
    mixtures, narrow_count = widened(vectors.adapted(mixtures))
    prosody = _prosody(language, inventory, vectors.features)
    description = {"name": name, "language": language, "summary": "imported from an HTK model"}
    sections = (
        encode_description(description)
        | encode_inventory(inventory)
        | encode_features(vectors.features)
        | encode_hmms(hmms)
        | encode_gmms(mixtures)
        | encode_scoring(_scoring(inventory, len(mixtures)))
        | lexicon_sections(language, inventory, entries)
        | prosody
    )

    summary = (
        f"{len(inventory.phones) - 1} phones, {len(hmms.contexts):,} contexts, "
        f"{len(mixtures):,} states, {sum(len(one.weights) for one in mixtures):,} Gaussians"
    )
    if narrow_count:
        notes.append(f"Widened {narrow_count:,} Gaussians that were too narrow for fixed point.")
    if not prosody:
        judged = "Tones are" if language == "zh" else "Stress is"
        notes.append(f"{judged} not judged: the shipped model needs its own phones and frame rate.")
    is_rate_known = bool(source.sample_rate) or states_rate(config)
    return sections, [
        summary,
        *_feature_notes(vectors.features, is_rate_known),
        *notes,
        NOT_CALIBRATED,
    ]

"""What the judge, the head and the models of tone and stress read, as the core's enums name it.

Each maps an input's name to how many values it has, in the order of a weight matrix's columns.
"""


def _single(names: str) -> dict[str, int]:
    return dict.fromkeys(names.split(), 1)


def _grouped(groups: str, inputs: dict[str, int]) -> dict[str, int]:
    return {f"{group}_{name}": size for group in groups.split() for name, size in inputs.items()}


PHONE_CUES = _single(
    "mean_cost lowest_cost highest_cost probability certainty margin rank duration "
    "mean_level peak_level voicing mean_pitch pitch_rise "
    "gap_before speech_before nothing_before word_break_before omission_before "
    "gap_after speech_after nothing_after word_break_after omission_after "
    "in_long_word stressed unstressed"
)
CONTEST_CUES = _single("odds chance near_odds near_evidence any_odds accepted weak_word")
SENTENCE_CUES = _single(
    "length phone_time phone_and_pause_time pause_share pause_rate extra_speech omitted_share "
    "pitch_range"
)

SOUND_INPUTS = _single(
    "near_odds any_odds near_evidence any_evidence accepted right_cost near_cost "
    "cost lead syllable_margin rank length certainty is_vowel is_unstressed is_in_weak_word "
    "is_last is_by_pause rival_drops rival_adds "
    "odds_before odds_after others_count others_misfit others_suspicion mean_certainty mean_length "
    "margin posterior lowest_cost voicing level is_first speech_before speech_after "
    "syllable_rank unit_size unit_cost unit_rank unit_odds mean_rank inserted_share is_short "
    "phone_loss word_loss worst_phone_loss sentence_loss"
)
JUDGED_TONE_INPUTS = {
    **_single("lead network_lead right_score"),
    "expected": 5,
    "scores": 5,
    "pitch": 4,
    **_single(
        "height voiced_share level length pitch_before pitch_after pause_before pause_after "
        "count mean_length pitch_range confidence is_short"
    ),
}

_CURVES = ("pitch", "level", "voicing", "steady")
TONE_INPUTS = {
    **_grouped("nucleus", dict.fromkeys(_CURVES, 12)),
    **_grouped("onset", dict.fromkeys(_CURVES, 2)),
    **_single("no_pitch height nucleus_duration onset_duration syllables_before syllables_after"),
    **_grouped("recording speaker", _single("known height below above")),
    **_grouped("previous next", _single("present gap duration level steady height") | {"pitch": 5}),
}

_SYLLABLE_CUES = _single(
    "vowel_length length onset_length coda_length peak_level mean_level level_rise onset_dip "
    "pitch pitch_rise voiced_share voicing"
)
STRESS_INPUTS = {
    **_SYLLABLE_CUES,
    **dict.fromkeys(("previous", "next", "mean", "maximum"), len(_SYLLABLE_CUES)),
    **_single(
        "level_before pitch_before level_after pitch_after syllable_count is_alone is_first is_last"
    ),
    **dict.fromkeys(("quality", "previous_quality", "next_quality", "mean_quality"), 4),
}


def width(inputs: dict[str, int]) -> int:
    return sum(inputs.values())


def column(inputs: dict[str, int], name: str) -> int:
    return sum(list(inputs.values())[: list(inputs).index(name)])

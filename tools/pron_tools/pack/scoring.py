"""The numbers that turn alignments into scores (SCOR): what `pron-tools tune` fits."""

from dataclasses import astuple, dataclass, fields

from pron_tools.pack.container import SectionReader, Sections, array


@dataclass(frozen=True)
class Scoring:
    """Stored in this order, in Q16. Scores are 0 to 100; costs and margins are scaled nats."""

    # The published rank formula. Without syllable ranks and tones, it ranks phones and stress.
    w: float = 0.71
    k_sound: float = 20.0
    p_sound: float = 1.0
    k_tone: float = 1.0
    p_tone: float = 1.0
    rank_limit: float = 200
    # The overall score is offset + gain * raw, under each method; then the grade's two cuts.
    rank_gain: float = 1.0
    rank_offset: float = 0.0
    gain: float = 1.0
    offset: float = 0.0
    good_from: float = 80.0
    medium_from: float = 60.0
    # Without a head, a default score is 100 * sigmoid((margin - centre) / width), where the margin
    # is how far the expected sound leads its best rival. That is in nats for tones, and otherwise
    # in nats a step: for a ranked syllable, a step of the parts in doubt.
    sound_centre: float = -1.5
    sound_width: float = 0.5
    phone_centre: float = -2.5
    phone_width: float = 0.8
    tone_centre: float = -1.0
    tone_width: float = 0.7
    sound_weight: float = 0.71
    # Below these scores a syllable (or an unranked language's word), a phone or a tone is wrong.
    sound_flag_below: float = 50.0
    phone_flag_below: float = 25.0
    tone_flag_below: float = 50.0
    # The search for miscues.
    step_cost_cap: float = 6.0
    omission_cost: float = 10.0
    further_omission_cost: float = 4.0
    insertion_cost: float = 12.0
    insertion_step_cost: float = 2.0
    hurry_cost: float = 5.0
    loop_cost: float = 4.0
    # Speech is off the text when this share of it, or less, fits the text.
    off_text_fit: float = 0.3
    long_pause_seconds: float = 0.6
    # 1 keeps the steps' costs in four bits each, which halves their memory.
    coarse_costs: float = 0
    # A log-mel band's mean change a frame in fluent speech, in nats. Where the spectrum changes
    # less, the acoustic model is spared some steps. With 0 it hears them all.
    usual_change: float = 0


def encode_scoring(scoring: Scoring) -> Sections:
    return {"SCOR": array([value * 65536 for value in astuple(scoring)], "<i4")}


def decode_scoring(sections: Sections) -> Scoring:
    count = len(fields(Scoring))
    lacking = min(max(count - len(sections["SCOR"]) // 4, 0), 2)  # an older pack lacks the last
    values = SectionReader(sections["SCOR"]).words(count - lacking)
    return Scoring(*(value / 65536 for value in values))

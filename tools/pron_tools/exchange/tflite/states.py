"""A list of what a network's outputs mean: a line for each, naming its phone."""

from pron_embedded import PronError
from pron_embedded.internal import Kind, starting_with
from pron_tools.pack.hmms import HmmSet, State
from pron_tools.pack.inventory import Inventory

_TONE_LINES = [["tone", str(tone)] for tone in range(1, 6)]
STATES = Kind("a list of states", starting_with(rb"((\S+ \d( in-context)?|unused)\n)+\Z", 1 << 20))


def format_states(hmms: HmmSet, inventory: Inventory, tone_count: int = 0) -> str:
    """A phone, the state's place in it from 1, and the neighbours that it is kept for."""
    first_tone = hmms.emission_count - tone_count
    lines = {first_tone + n: " ".join(line) for n, line in enumerate(_TONE_LINES[:tone_count])}
    for phone, model in zip(inventory.phones, hmms.models, strict=False):
        for place, state in enumerate(model, 1):
            lines.setdefault(state.emission, f"{phone} {place}")
    for context, number in hmms.contexts.items():
        for place, state in enumerate(hmms.models[number], 1):
            name = inventory.phones[context.phone]
            lines.setdefault(state.emission, f"{name} {place} in-context")
    return "".join(f"{lines.get(index, 'unused')}\n" for index in range(hmms.emission_count))


def parse_states(text: str, source: str, inventory: Inventory) -> tuple[HmmSet, int]:
    """Without places, a phone's states are in the order of its lines. Also returns how many of
    the last outputs are tones."""
    numbers = {phone.lower(): number for number, phone in enumerate(inventory.phones)}
    places: list[list[tuple[int, int]]] = [[] for _ in inventory.phones]
    lines = [(n, line.split()) for n, line in enumerate(text.splitlines(), 1) if line.strip()]
    has_tones = [words for _, words in lines[-len(_TONE_LINES) :]] == _TONE_LINES
    tone_count = len(_TONE_LINES) * has_tones
    for emission, (number, (phone, *rest)) in enumerate(lines[: len(lines) - tone_count]):
        if phone.lower() not in numbers:
            raise PronError(f"{source}, line {number}: the pack has no phone {phone!r}")
        if len(rest) > 1 or not all(word.isdecimal() for word in rest):
            raise PronError(
                f"{source}, line {number}: expected a phone and at most a state's number"
            )
        places[numbers[phone.lower()]].append((int(rest[0]) if rest else 0, emission))
    if missing := [phone for phone, own in zip(inventory.phones, places, strict=True) if not own]:
        raise PronError(f"{source} has no output for {' '.join(missing)}")
    models = [[State(emission) for _, emission in sorted(own)] for own in places]
    return HmmSet(len(lines), models), tone_count

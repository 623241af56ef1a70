"""What learners of each shipped language say in the place of its sounds."""

from pron_embedded import PronError
from pron_tools.lexicon.rivals import english, mandarin
from pron_tools.pack.contests import Rival
from pron_tools.pack.inventory import Inventory

_BY_PHONES = {
    frozenset(english.INVENTORY.phones): (english.RIVALS, english.WEAK_WORDS),
    frozenset(mandarin.INVENTORY.phones): (mandarin.RIVALS, ""),
}


def has_rivals(inventory: Inventory) -> bool:
    return frozenset(inventory.phones) in _BY_PHONES


def rivals_of(inventory: Inventory) -> tuple[list[Rival], str]:
    """The rivals, and the spellings of the words that have weak forms."""
    if not has_rivals(inventory):
        raise PronError("rivals are listed only for the phones of en and zh")
    return _BY_PHONES[frozenset(inventory.phones)]

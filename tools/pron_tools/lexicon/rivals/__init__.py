"""What learners of each shipped language say in the place of its sounds."""

from pron_embedded import PronError
from pron_tools.lexicon.rivals import english, mandarin
from pron_tools.pack.contests import Rival
from pron_tools.pack.inventory import Inventory


def has_rivals(inventory: Inventory) -> bool:
    return any(set(inventory.phones) == set(one.INVENTORY.phones) for one in (english, mandarin))


def rivals_of(inventory: Inventory) -> tuple[list[Rival], str]:
    """The rivals, and the spellings of the words that have weak forms."""
    if set(inventory.phones) == set(english.INVENTORY.phones):
        return english.RIVALS, english.WEAK_WORDS
    if set(inventory.phones) == set(mandarin.INVENTORY.phones):
        return mandarin.RIVALS, ""
    raise PronError("rivals are listed only for the phones of en and zh")

"""All that `pron_tools` takes from this package besides its public names. It may change in any
release, so no other program should import it."""

from pron_embedded._audio.formats import is_recording_name
from pron_embedded._audio.load import load_audio
from pron_embedded._cli.ending import exit_status
from pron_embedded._core.atomic import atomic_path, write_atomically
from pron_embedded._core.extras import EXTRA_OF_MODULE, missing_extra
from pron_embedded._core.outputs import PACK, PLOT, Kind, Output, check_outputs, starting_with
from pron_embedded._core.packs import find_pack, guess_language, read_pack_file, shipped_packs
from pron_embedded._feedback.advice import tips
from pron_embedded._feedback.strings import strings
from pron_embedded._feedback.units import language_of, units
from pron_embedded._lessons.lessons import SHIPPED_LESSONS, load_lesson
from pron_embedded._lessons.prompts import PromptReader
from pron_embedded._playback.correction import correct, correctable
from pron_embedded._playback.voices import Voices
from pron_embedded._scoring.results import from_dict
from pron_embedded._scoring.scorer import PlainScorer
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables import Row, Table, find_file, home_of_list, read_table, read_text_file
from pron_embedded._tables.encodings import decode_text
from pron_embedded._tables.headings import BOOKKEEPING, spellings
from pron_embedded._tables.kaldi import Span, load_span, read_kaldi_column, read_kaldi_directory
from pron_embedded._tables.rows import ShownDate

"""Fuzzes the HTK reader with atheris; the arguments are libFuzzer's.

An input is a model file, a tied list and a configuration, parted by form feeds. It must be
refused with a one-line PronError, or give a model that the core runs.

Atheris 3.0 leaks the results of the comparisons that it traces, about 1 KB a run, so the process
grows. Without its instrumentation the reader does not.
"""

import re
import sys
import warnings
from pathlib import Path
from random import Random

import atheris
import numpy as np
from htk_seed import SEED

from pron_embedded import PronError
from pron_tools.core import acoustic
from pron_tools.pack.gmm import encode_gmms
from pron_tools.pack.hmms import encode_hmms
from pron_tools.pack.inventory import Inventory

with atheris.instrument_imports(include=["pron_tools.exchange.htk"]):
    from pron_tools.exchange.htk.config import parse_vectors
    from pron_tools.exchange.htk.convert import convert_models
    from pron_tools.exchange.htk.mmf import parse_models, tied_models

INVENTORY = Inventory(("sil", "aa", "b"), frozenset(["aa"]))
ODD_WORDS = b"""0 -1 1e-300 1e37 1e400 nan 32767 99999999999 0*0 1*99999 1*-1 "" "\\777" ~r ~b ~w ~j
<FULLC> <STREAM> <SWEIGHTS> <RCLASS> <HMMSETID> <PLP> <MFCC_N> a-b-c sil-b+sil SOURCERATE ESCALE
HIFREQ LOFREQ NUMCHANS WINDOWSIZE CEPLIFTER DELTAWINDOW FBANK_D_Z MFCC_E_0_D_A_Z PLP_0_D_N
LPCORDER COMPRESSFACT CEPSCALE""".split()
WORDS = SEED.split() + ODD_WORDS * 3


def read(data):
    models, tied_list, config = [*data.split(b"\f"), b"", b""][:3]
    found = parse_models([(Path("models"), models)])
    logical = tied_models(found.models, tied_list.decode(errors="replace"), "tiedlist")
    parse_vectors(config.decode(errors="replace"), "config", found.kind)
    hmms, mixtures, _ = convert_models(logical, INVENTORY, drop_skips=len(data) % 2 == 0)
    return encode_hmms(hmms) | encode_gmms(mixtures), found.vector_size


def check(data):
    try:
        sections, feature_count = read(data)
    except PronError as error:
        assert "\n" not in str(error)
    else:
        acoustic.log_scores(sections, np.zeros((1, feature_count), np.int16))


def mutate(data, max_size, seed):
    """Half the time a whole word changes, which gets further than a byte does."""
    random = Random(seed)
    if random.random() < 0.5:
        return atheris.Mutate(data, max_size)
    pieces = re.split(rb"(\s+)", random.choice([data, SEED]))
    pieces[random.randrange(0, len(pieces), 2)] = random.choice(WORDS)
    return b"".join(pieces)[:max_size]


if __name__ == "__main__":
    warnings.simplefilter("error")
    read(SEED)
    atheris.Setup(sys.argv, check, custom_mutator=mutate)
    atheris.Fuzz()

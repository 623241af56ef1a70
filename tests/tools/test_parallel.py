import numpy as np
import pytest

from pron_embedded import PronError
from pron_tools import parallel


def test_the_outcome_does_not_depend_on_the_number_of_cores(monkeypatch):
    def work(number, batch):
        return batch + np.random.default_rng(number).random(len(batch))

    outcomes = []
    for cores in (1, 3):
        monkeypatch.setattr(parallel, "worker_count", lambda cores=cores: cores)
        outcomes.append(parallel.in_batches(work, range(20), "work", size=3))
    assert outcomes[0] == outcomes[1]
    assert list(map(int, outcomes[0])) == list(range(20))


def test_a_workers_error_reaches_the_caller():
    def work(item):
        if item == 70:
            raise PronError("the seventieth")

    with pytest.raises(PronError, match="seventieth"):
        parallel.for_each(work, range(120), "work")

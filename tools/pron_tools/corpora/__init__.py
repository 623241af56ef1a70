"""Every corpus layout becomes a list of `Utterance`."""

"""Fitting the classifiers of sounds and tones, and setting their thresholds."""

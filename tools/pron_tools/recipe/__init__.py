"""From a settings file to a float model, in cached steps, and from that to a pack."""

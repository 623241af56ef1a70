"""The reports of `pron-tools evaluate`, each a list of `Table`."""

"""Rules for reading in context (SAYS), compiled from the tables in this folder.

docs/new-language.md describes the tables' language. They were written by a language model.
"""

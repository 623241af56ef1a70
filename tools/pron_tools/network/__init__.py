"""Acoustic networks: their float description, quantizing, and TFLite files."""

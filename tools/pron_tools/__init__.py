"""Desktop tools that train, tune, import and evaluate packs. The interface is `pron-tools`."""

import os

# Piper's ONNX Runtime and the Hugging Face libraries report their use unless told before import.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")

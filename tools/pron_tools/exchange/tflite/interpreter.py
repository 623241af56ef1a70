"""Running a .tflite file with the TFLite interpreter's reference kernels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.exchange.tflite.graph import Tensor
from pron_tools.pack.float_network import Floats


def _input(features: Floats, details: dict[str, Any]) -> NDArray[Any]:
    values = features.astype(np.float32)
    if details["dtype"] != np.int8:
        return values
    scale, zero = details["quantization"]
    steps = values.astype(np.float64) / scale
    return np.clip(np.trunc(steps + np.copysign(0.5, steps)) + zero, -128, 127).astype(np.int8)


def _channels_last(shape: list[int], width: int) -> bool:
    return [1, *(size for size in shape if size > 1)][-1] == width


def run_interpreter(content: bytes, features: Floats, tensor: Tensor, width: int) -> NDArray[Any]:
    """The rows of one tensor of the file `content`, whose input must fit `features`, or
    have a time axis that can be resized."""
    from ai_edge_litert import interpreter as runtime

    try:
        interpreter = runtime.Interpreter(
            model_content=content,
            experimental_op_resolver_type=runtime.OpResolverType.BUILTIN_REF,
            experimental_preserve_all_tensors=True,
        )
        (details,) = interpreter.get_input_details()
        shape = details["shape"].tolist()
        if free_axes := [
            axis for axis, n in enumerate(details["shape_signature"]) if axis and n < 0
        ]:
            shape[free_axes[0]] = len(features)
            interpreter.resize_tensor_input(details["index"], shape)
        interpreter.allocate_tensors()
        values = _input(features, details)
        values = values if _channels_last(shape, features.shape[1]) else values.T
        interpreter.set_tensor(details["index"], values.reshape(shape))
        interpreter.invoke()
        rows: NDArray[Any] = interpreter.get_tensor(tensor.number)
        is_last = _channels_last(list(rows.shape), width)
        return rows.reshape(-1, width) if is_last else rows.reshape(width, -1).T
    except (RuntimeError, ValueError) as error:
        raise PronError(
            f"the TFLite interpreter fails on it: {' '.join(str(error).split())}"
        ) from error

"""A transformer's matrix products alone, in the core and in ONNX Runtime."""

import importlib.util
import os
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from pron_embedded.internal import missing_extra
from pron_tools.pack.features import FeatureSettings
from pron_tools.pack.transformer import Linear, Transformer
from pron_tools.reports.bench.core import CoreTimer
from pron_tools.reports.table import Cell, Table

_BLOCKS_A_PASS = 10


def layer_products(model: Transformer) -> list[Linear]:
    return [
        linear
        for layer in model.layers
        for linear in (layer.qkv, layer.attention_out, layer.widen, layer.narrow)
    ]


def _onnx_runtime(model: Transformer) -> tuple[str, Callable[[], object]]:
    """Unsigned inputs by signed weights that it has packed beforehand, which is its fastest way."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # read once, at the import
    import onnxruntime
    from onnx import TensorProto, helper, numpy_helper

    onnxruntime.disable_telemetry_events()
    matrices = {f"w{n}": linear.levels.T for n, linear in enumerate(layer_products(model))}
    rows = {f"x{len(one)}": np.ones((model.block, len(one)), np.uint8) for one in matrices.values()}
    graph = helper.make_graph(
        [
            helper.make_node("MatMulInteger", [f"x{len(matrix)}", name], [f"{name}x"])
            for name, matrix in matrices.items()
        ],
        "products",
        [
            helper.make_tensor_value_info(name, TensorProto.UINT8, x.shape)
            for name, x in rows.items()
        ],
        [helper.make_tensor_value_info(f"{name}x", TensorProto.INT32, None) for name in matrices],
        [numpy_helper.from_array(matrix, name) for name, matrix in matrices.items()],
    )
    content = helper.make_model_gen_version(graph, opset_imports=[helper.make_opsetid("", 13)])
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(
        content.SerializeToString(), options, ["CPUExecutionProvider"]
    )
    return f"ONNX Runtime {onnxruntime.__version__}, int8", partial(session.run, None, rows)


def table(model: Transformer, settings: FeatureSettings, core: CoreTimer, passes: int) -> Table:
    runs: dict[str, Callable[[], object]] = {"the core": core.multiply_block}
    notes = []
    if lacking := [name for name in ("onnxruntime", "onnx") if not importlib.util.find_spec(name)]:
        notes.append(missing_extra(lacking[0], "bench", needed_by="Timing ONNX Runtime too"))
    else:
        runs.update([_onnx_runtime(model)])
    fastest = dict.fromkeys(runs, float("inf"))
    for name, run in [*runs.items()] * passes * _BLOCKS_A_PASS:
        started = time.process_time()
        run()
        fastest[name] = min(fastest[name], time.process_time() - started)
    block_seconds = model.block * model.frames_per_step * settings.frame_ms / 1000
    rows: list[list[Cell]] = [[name, 1000 * one / block_seconds] for name, one in fastest.items()]
    notes.insert(0, f"CPU time on one core, in turns. Both take {model.block} steps at a time.")
    return Table("The layers' products", ["", "ms for a second of audio"], rows, notes)

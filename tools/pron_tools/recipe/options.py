"""Checking a TOML table against the parameters of a function or a dataclass."""

import difflib
import inspect
import json
from collections.abc import Callable
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError, create_model

from pron_embedded import PronError

_RULES = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, protected_namespaces=())


def _complaint(problem: Any, model: type[BaseModel], prefix: str) -> str:
    names = [part for part in problem["loc"] if isinstance(part, str)]
    key = (prefix + ".".join(names)).rstrip(".")
    if problem["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
        schema = model.model_json_schema()
        tables = [schema, *schema.get("$defs", {}).values()]
        known = {name for table in tables for name in table.get("properties", ())} - {names[-1]}
        near = difflib.get_close_matches(names[-1], known, 1)
        return f"there is no setting {key}" + "".join(f": did you mean {one}?" for one in near)
    if problem["type"] == "missing":
        is_item = isinstance(problem["loc"][-1], int)
        return f"{key} needs more values" if is_item else f"the setting {key} is missing"
    if problem["type"] == "tuple_type" and isinstance(problem["input"], dict):
        return f"{key} must be written [[{key}]]"
    return problem["msg"].replace("Input", key).replace("Tuple", key)


def checked_options(table: Any, target: Callable[..., Any], prefix: str = "") -> dict[str, Any]:
    """As arguments for `target`: its keyword-only ones, if it has any."""
    parameters = list(inspect.signature(target).parameters.values())
    fields: dict[str, Any] = {
        one.name: (one.annotation, ... if one.default is one.empty else None)
        for one in [one for one in parameters if one.kind == one.KEYWORD_ONLY] or parameters
    }
    model = create_model("Table", __config__=_RULES, **fields)
    try:
        # As JSON, since only there do strict rules take lists for tuples and tables for classes.
        checked = model.model_validate_json(json.dumps(table, default=str))
    except ValidationError as error:
        raise PronError(_complaint(error.errors()[0], model, prefix)) from error
    return {key: getattr(checked, key) for key in table}

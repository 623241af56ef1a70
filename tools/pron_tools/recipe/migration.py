"""Bringing the recipes of earlier releases to today's keys."""

from typing import Any

from pron_embedded import PronError

# Release 0.1.0's [distillation]: each key's table and name today, and its default then.
_DISTILLATION = {
    "teacher": ("teacher", "model", "openai/whisper-small"),
    "teacher_updates": ("teacher", "updates", 1000),
    "other_corpora": ("teacher", "other_corpora", []),
    "other_seconds": ("teacher", "other_seconds", 60),
    "other_share": ("teacher", "other_share", 0.55),
    "bottleneck": ("network", "bottleneck", 80),
    "updates": ("network", "rounds", [3500, 4000]),
    "rate": ("network", "rate", 0.004),
    "rank_weight": ("network", "rank_weight", 0.3),
    "weight_decay": ("network", "weight_decay", 0.2),
    "dropout": ("network", "dropout", 0.1),
}
# The teacher was a head on some frozen layers, and heard so many seconds of each voice.
_OF_THE_FROZEN_TEACHER = {"layers", "seconds", "mandarin_seconds"}


def migrated(tables: dict[str, Any]) -> dict[str, Any]:
    teachers = {
        name: {key: value for key, value in table.items() if key not in _OF_THE_FROZEN_TEACHER}
        for name in ("teacher", "distillation")
        if isinstance(table := tables.get(name), dict)
    }
    return _with_judge(_with_teacher(tables | teachers))


def _with_judge(tables: dict[str, Any]) -> dict[str, Any]:
    """Release 0.2.0's [steps.contests] set the thresholds too."""
    steps = tables.get("steps")
    if (
        not isinstance(steps, dict)
        or "judge" in steps
        or not isinstance(steps.get("contests"), dict)
    ):
        return tables
    judge = {key: value for key, value in steps["contests"].items() if key != "forgiven_from"}
    contests = {key: value for key, value in judge.items() if not key.endswith("_flagged")}
    return tables | {"steps": steps | {"contests": contests, "judge": judge}}


def _with_teacher(tables: dict[str, Any]) -> dict[str, Any]:
    if "distillation" not in tables:
        return tables
    tables = dict(tables)
    old, network = tables.pop("distillation"), tables.get("network")
    if "teacher" in tables or not isinstance(network, dict) or not isinstance(old, dict):
        raise PronError("[distillation] needs a [network], and takes the place of [teacher]")
    if unknown := old.keys() - _DISTILLATION.keys():
        raise PronError(f"there is no setting distillation.{min(unknown)}")
    tables |= {"teacher": {}, "network": dict(network)}
    for key, (table, name, default) in _DISTILLATION.items():
        tables[table][name] = old.get(key, default)
    if isinstance(corpora := tables.get("corpus"), list):
        tables["corpus"] = [
            one | {"new_voices": 1} if isinstance(one, dict) else one for one in corpora
        ]
    return tables

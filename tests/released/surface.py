"""The names in `pron.h`, and the flags of the two commands, in whichever release is imported."""

import contextlib
import io
import re

from pron_embedded._cli import main as pron
from pron_tools import cli as pron_tools

COMMANDS = {"pron": pron, "pron-tools": pron_tools}


def c_names(header):
    """For each struct its fields, and for each enum its values, in order; each macro's number."""
    text = re.sub(r"/\*.*?\*/", "", header, flags=re.S)
    found = {name: [value] for name, value in re.findall(r"#define (\w+) \(?(-?\d+)", text)}
    for name, body in re.findall(r"typedef enum (\w+) \{(.*?)\}", text, re.S):
        found[name] = [
            " ".join(value.split()) for value in body.split(",") if "_COUNT" not in value
        ]
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", text, re.S):
        found[name] = re.findall(r"(\w+)(?:\[\w+\])?[,;]", body)
    return found


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", text))


def _help(program, verb):
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
        COMMANDS[program].main([verb, "--help"])
    return printed.getvalue()


def command_flags():
    return {
        f"{program} {verb}": flags_in(_help(program, verb))
        for program, module in COMMANDS.items()
        for verb in module.COMMANDS
    }


def json_fields(value, path=""):
    """The path of every field in a result, such as `words.syllables.tone.heard`."""
    if isinstance(value, list):
        return {field for item in value for field in json_fields(item, path)}
    if not isinstance(value, dict):
        return set()
    inner = (json_fields(item, f"{path}{name}.") for name, item in value.items())
    return {path + name for name in value}.union(*inner)

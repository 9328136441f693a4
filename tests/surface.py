"""The names, arguments, flags and script fields that users write against.

Run it to record a release's.
"""

import inspect
import json
import re
import sys
from dataclasses import fields
from pathlib import Path

import tvqcp_praat as tvqcp
from tvqcp_praat.cli.main import tvqcp as shell
from tvqcp_praat.formats.registry import FORMATS
from tvqcp_praat.settings import Settings


def arguments(function):
    """Each with its default and, if it may be given by position, its place."""
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        if one.kind is not one.VAR_KEYWORD:
            where = place if one.kind is one.POSITIONAL_OR_KEYWORD else "*"
            yield f"{where} {one.name}"
            if one.default is not one.empty:
                yield f"{where} {one.name}={one.default!r}"


def flags(command, path="tvqcp"):
    yield path
    yield from (
        f"{path} {flag}"
        for one in command.params
        for flag in one.opts + one.secondary_opts
        if flag[0] == "-"
    )
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{path} {name}")


def script_lines(plugin):
    for path in sorted(plugin.rglob("*.praat")):
        form = "".join(re.findall(r"(?ms)^form .*?^endform", path.read_text(encoding="utf-8")))
        kinds = (
            r"(?m)^ +(?:real|positive|natural|integer|boolean|word|sentence|optionmenu) "
            r"(\w+?)(?:_\(| |$)"
        )
        yield f"{path.name}: {' '.join(re.findall(kinds, form))}"
        yield from (
            f"{path.name} option {option}" for option in re.findall(r"(?m)^ +option (.*)", form)
        )
    command = r'(?m)^Add \w+ command: (.*?"[A-Z][^"]*"), "[^"]*", \d, "\w+\.praat"'
    yield from re.findall(command, (plugin / "setup.praat").read_text())


def surface(plugin):
    found = [f"setting {one.name}" for one in fields(Settings)] + [
        f"format {name}" for name in FORMATS
    ]
    for name in tvqcp.__all__:
        found += [name] + (
            []
            if name.startswith("Tvqcp")
            else [f"{name}({a})" for a in arguments(getattr(tvqcp, name))]
        )
    found += [f"Track.{name}" for name in dir(tvqcp.Track([0], [[1]])) if name[0] != "_"]
    return sorted({*found, *flags(shell), *script_lines(plugin)})


if __name__ == "__main__":
    print(json.dumps(surface(Path(sys.argv[1])), indent=0))

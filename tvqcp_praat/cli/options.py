"""Options that several commands share. The engine's come straight from `Settings`."""

import glob
import os
from collections.abc import Callable, Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from ..labels.symbols import ALPHABETS
from ..settings import EVERYDAY, Settings
from ..vowels.plan import FINDS, NORMALIZATIONS

Decorator = Callable[[Any], Any]
PATH = click.Path(path_type=Path, readable=False)


def with_wildcards_expanded(
    _: click.Context, __: click.Parameter, paths: Iterable[Path]
) -> tuple[Path, ...]:
    """The shells of Windows leave `*.wav` to the program. Brackets in a name are only brackets."""
    expanded: list[Path] = []
    for path in paths:
        has_wildcard = not os.path.exists(path) and any(sign in str(path) for sign in "*?")
        found = glob.glob(str(path).replace("[", "[[]")) if has_wildcard else []
        expanded += map(Path, sorted(found)) if found else [path]
    return tuple(expanded)


def paths(name: str) -> Decorator:
    expand = with_wildcards_expanded
    return click.argument(name, nargs=-1, required=True, type=PATH, callback=expand)


def group(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def choice(words: Iterable[str]) -> click.ParamType:
    return click.Choice(list(words), case_sensitive=False)


def output(help: str) -> Decorator:
    return click.option("-o", "--output", type=PATH, help=help)


def path(name: str, help: str) -> Decorator:
    return click.option(name, type=PATH, help=help)


def one_of(name: str, words: Iterable[str], help: str) -> Decorator:
    return click.option(name, type=choice(words), help=help)


def flag(name: str, help: str) -> Decorator:
    return click.option(name, is_flag=True, help=help)


def text(name: str, form: str, help: str) -> Decorator:
    return click.option(name, metavar=form, help=help)


def switch(name: str, help: str) -> Decorator:
    return click.option(f"{name}/--no-{name[2:]}", default=None, help=f"{help} [default: on]")


def several(name: str, form: str, help: str) -> Decorator:
    return click.option(name, multiple=True, metavar=form, help=help)


class Command(click.Command):
    """Its help lists the method's many options apart from the everyday ones."""

    def format_options(self, context: click.Context, formatter: click.HelpFormatter) -> None:
        method = {setting.name for setting in fields(Settings)} - set(EVERYDAY)
        for title, is_method in (("Options", False), ("The method's options, seldom needed", True)):
            options = [one for one in self.get_params(context) if (one.name in method) == is_method]
            records = [option.get_help_record(context) for option in options]
            with formatter.section(title):
                formatter.write_dl([record for record in records if record])


def _setting(name: str, default: Any, rules: Any) -> Decorator:
    option = "--" + name.replace("_", "-")
    if rules["kind"] is bool:
        return switch(option, rules["help"])
    kind = choice(rules["choices"]) if "choices" in rules else rules["kind"]
    standard = "" if default is None else f" [default: {default}]"
    return click.option(option, type=kind, help=rules["help"] + standard)


engine = group(*(_setting(one.name, one.default, one.metadata) for one in fields(Settings)))
batch = group(
    click.option("-j", "--jobs", type=int, help="Processes to use. [default: all cores]"),
    text("--scheduler", "ADDRESS", "Run a folder's files on this Dask scheduler."),
)
intervals = group(
    several("--tier", "TEXT", "A tier's name, pattern or number; repeatable. [default: phones]"),
    text("--labels", "TEXT", "A pattern for the whole label, or 'vowels'. [default: every label]"),
)
keep_doubtful = flag("--keep-doubtful", "Count the doubted formants too.")
selecting = group(
    several("--only", "COLUMN=A,B", "Take these rows, or a range such as 0.05..0.3; repeatable."),
    several("--without", "COLUMN=A,B", "Leave these rows out; repeatable."),
    text("--stop-words", "en|FILE", "Leave out these words."),
    keep_doubtful,
)
choosing = group(
    selecting,
    several("--by", "COLUMN", "Keep its values apart; repeatable."),
    flag("--pool", "Take the speakers as one group."),
)
normalize = click.option(
    "--normalize", multiple=True, type=choice(NORMALIZATIONS), help="By speaker; repeatable."
)
vowels = group(
    one_of("--alphabet", ALPHABETS, "For --labels vowels. [default: found]"),
    one_of("--find", FINDS, "With no labels: each file's main vowel, or all its vowels."),
    text(
        "--points", "0.2,0.5|steady|peak|fave", "Where to measure in each interval. [default: 0.5]"
    ),
    click.option(
        "--check-formants", type=int, help="Judge a vowel by this many formants. [default: 3]"
    ),
    switch("--second-look", "Let a label choose another peak for an F2 far from its others."),
)

"""Writes the reference pages from what `tawara list` and `tawara describe` print."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from textwrap import dedent

from runs import PROGRAM, ROOT

NOTICE = "<!-- Written by scripts/reference from the declarations in the source. Do not edit. -->"
KEY = re.compile(r"( *)(\S+) \((.*); (required|optional|default .*)\)")


@dataclass(frozen=True)
class Key:
    path: str
    form: str
    limits: str
    default: str
    help: str


@dataclass
class Description:
    title: str = ""
    keys: list[Key] = field(default_factory=list)
    # Needs and offers; a cell's states, parameters and currents.
    notes: list[str] = field(default_factory=list)


def tawara(*arguments: str) -> str:
    built_in_only = os.environ | {"TAWARA_PLUGIN_PATH": ""}
    return subprocess.check_output([PROGRAM, *arguments], text=True, env=built_in_only)


def types_by_kind() -> dict[str, list[str]]:
    blocks = re.findall(r"^(\S+)\n((?: .*\n)*)", tawara("list"), re.MULTILINE)
    return {kind: [line.split()[0] for line in lines.splitlines()] for kind, lines in blocks}


def describe(name: str) -> Description:
    text, found = tawara("describe", name), Description()
    if name != "pipeline":
        heading, _, text = text.partition("\n")
        found.title = heading.partition(": ")[2]
    parents: list[str] = []
    lines = iter(dedent(text).splitlines())
    for line in lines:
        if match := KEY.fullmatch(line):
            indent, key, facts, default = match.groups()
            form, *limits = facts.split("; ")
            del parents[len(indent) // 4 :]
            found.keys.append(
                Key("".join(parents) + key, form, ", ".join(limits), default, next(lines).strip())
            )
            parents.append(key + ("[]." if form.startswith("[") else ".NAME." if "name:" in form else "."))
        elif line.startswith(" "):
            variable, value = line.split(maxsplit=1)
            found.notes[-1] += f"{'' if found.notes[-1].endswith(':') else ','} `{variable}` {value.strip()}"
        else:
            found.notes.append(line[0].upper() + line[1:])
    return found


def form_text(form: str, kinds: Sequence[str]) -> str:
    if match := re.fullmatch(r"\[(.*), \.\.\.]", form):
        return "list: " + form_text(match[1], kinds)
    if match := re.fullmatch(r"\{name: (.*), \.\.\.}", form):
        return "by name: " + form_text(match[1], kinds)
    if " | " in form:
        return ", ".join(f"`{choice}`" for choice in form.split(" | "))
    if form in kinds:
        return f"[{form}]({form}.md)"
    return {"{...}": "object", "name or number": "value"}.get(form, form)


def default_text(default: str) -> str:
    """With the content of each fragment that it includes."""
    included = re.sub(
        r'\{"include": "(.*?)"}', lambda name: (ROOT / f"configs/{name[1]}.json").read_text().strip(), default
    )
    return {"optional": "", "required": "required"}.get(default, f"`{included.removeprefix('default ')}`")


def table(keys: Sequence[Key], kinds: Sequence[str]) -> str:
    rows = [["Key", "Value", "Default", "Meaning"], ["---"] * 4]
    for key in keys:
        value = form_text(key.form, kinds) + (f" ({key.limits})" if key.limits else "")
        rows.append([f"`{key.path}`", value, default_text(key.default), key.help])
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows)


def pipeline_page(types: dict[str, list[str]]) -> list[str]:
    keys = describe("pipeline").keys
    # A further domain repeats the main one's keys.
    own = {key.path for key in keys}
    keys = [key for key in keys if key.path.partition("domains.NAME.")[2] not in own]
    index = [
        f"| [{kind}]({kind}.md) | " + ", ".join(f"[`{name}`]({kind}.md#{name})" for name in names) + " |"
        for kind, names in types.items()
    ]
    return [
        "# Reference",
        "Every key, as `tawara describe` gives it. [Pipelines](../pipelines.md) says how values are written. "
        "A key with no default may be left out, unless it is marked as required.",
        "## Plugins",
        "\n".join(["| Kind | Types |", "| --- | --- |", *index]),
        "## The pipeline",
        "Each of `domains` also takes the keys from `mesh` to `observers`.",
        table(keys, list(types)),
    ]


def kind_page(kind: str, types: dict[str, list[str]]) -> list[str]:
    plugins = {name: describe(f"{kind}.{name}") for name in types[kind]}
    first, *others = plugins.values()
    shared = [key for key in first.keys if others and all(key in other.keys for other in others)]
    parts = [f"# Reference: {kind}", "Part of the [reference](pipeline.md)."]
    if shared:
        parts += ["## Keys of every type", table(shared, list(types))]
    for name, plugin in plugins.items():
        parts += [f"## {name}", plugin.title]
        if own := [key for key in plugin.keys if key not in shared]:
            parts.append(table(own, list(types)))
        if plugin.notes:
            parts.append("\n".join(f"- {note}" for note in plugin.notes if not note.endswith(":")))
    return parts


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "docs/reference"
    types = types_by_kind()
    pages = {"pipeline": pipeline_page(types)} | {kind: kind_page(kind, types) for kind in types}
    folder.mkdir(exist_ok=True)
    for name, parts in pages.items():
        (folder / f"{name}.md").write_text("\n\n".join([NOTICE, *parts]) + "\n")


if __name__ == "__main__":
    main()

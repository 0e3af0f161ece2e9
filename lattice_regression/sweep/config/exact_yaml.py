"""YAML in which 1e-400 stays 1e-400, and which can build nothing but lists, mappings and scalars."""

import re
from pathlib import Path
from typing import Any

import yaml

from lattice_regression.errors import InputError, shown

MAX_BYTES = 2**20
MAX_NODES = 200_000
_WORDS = {"null": None, "~": None, "": None, "true": True, "false": False}


def scalar(text: str) -> bool | int | str | None:
    """Null, a truth value or a small integer. Everything else, decimals included, stays text."""
    return int(text) if re.fullmatch(r"-?[0-9]{1,18}", text) else _WORDS.get(text.lower(), text)


def read_yaml(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            text = file.read(MAX_BYTES + 1)
        if len(text) > MAX_BYTES:
            raise InputError("it is larger than 1 MB")
        node = yaml.compose(text, yaml.BaseLoader)
        if node is not None and not isinstance(node, yaml.MappingNode):
            raise InputError("it must hold lines of the form key: value")
        return _Builder().build(node) if node else {}
    except OSError as error:
        cause = error.strerror
    except yaml.MarkedYAMLError as error:
        cause = f"{error.problem}, at line {error.problem_mark.line + 1}" if error.problem_mark else str(error)
    except (yaml.YAMLError, InputError) as error:
        cause = str(error).splitlines()[0]
    except RecursionError:
        cause = "it is nested too deeply"
    raise InputError(f"cannot read {path}: {cause}")


class _Builder:
    def __init__(self) -> None:
        self.nodes = 0

    def build(self, node: yaml.Node) -> Any:
        self.nodes += 1
        if self.nodes > MAX_NODES:  # Aliases can make a short file stand for a huge one.
            raise InputError(f"it stands for more than {MAX_NODES:,} values")
        if node.tag.removeprefix("tag:yaml.org,2002:") not in ("str", "seq", "map"):
            raise InputError(f"line {node.start_mark.line + 1} has the tag {shown(node.tag)}; tags are not allowed")
        if isinstance(node, yaml.ScalarNode):
            return node.value if node.style else scalar(node.value)
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item) for item in node.value]
        mapping = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode) or key.value in mapping:
                raise InputError(f"the key at line {key.start_mark.line + 1} is repeated, or is not a name")
            mapping[key.value] = self.build(value)
        shared = mapping.pop("<<") if isinstance(mapping.get("<<"), dict) else {}
        return shared | mapping

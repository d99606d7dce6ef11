"""Writes what has been learned as C."""
import textwrap
from pathlib import Path

import numpy as np

Tables = dict[str, np.ndarray]

PREAMBLE = """\
// Made by tools/train/{tool}: do not edit.
// Learned from the Groove MIDI Dataset v1.0.0 (CC BY 4.0), by Jon Gillick, Adam Roberts,
// Jesse Engel, Douglas Eck and David Bamman.
{credit}#include "{layer}/tables/tables.h"

// clang-format off
"""


def initialiser(values: np.ndarray) -> str:
    if values.ndim > 1:
        return "{\n" + ",\n".join(initialiser(row) for row in values) + "}"
    if values.dtype == np.int8:
        return "{" + ",".join(map(str, values)) + "}"
    return "{" + textwrap.fill(", ".join(f"{value:.3f}F" for value in values), 97) + "}"


def write(
    path: Path, tables: Tables, tool: str = "train.py", credit: str = "", within: str = ""
) -> None:
    """`within` is what comes before the layer's folder in an #include."""
    definitions = (
        f"const {'int8_t' if values.dtype == np.int8 else 'float'} "
        f"{name}{''.join(f'[{n}]' for n in values.shape)} = {initialiser(values)};\n"
        for name, values in tables.items()
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    preamble = PREAMBLE.format(tool=tool, credit=credit, layer=within + path.parts[-3])
    path.write_text(preamble + "\n".join(definitions))

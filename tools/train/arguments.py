"""Reads the command line of a script that makes tables from the Groove MIDI Dataset."""
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path


def read_arguments(parser: ArgumentParser) -> Namespace:
    """The script's own, and the two folders that each takes: `data` and `out`."""
    parser.add_argument("data", type=Path, help="the dataset's folder, with info.csv")
    parser.add_argument("out", type=Path, help="the folder for the tables")
    options = parser.parse_args()
    if not (options.data / "info.csv").is_file():
        sys.exit(f"{Path(parser.prog).stem}: {options.data} has no info.csv")
    return options

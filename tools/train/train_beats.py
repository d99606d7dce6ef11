"""Makes app/analysis/tables from made-up tracks and from records, which the network labels."""
import argparse
import tempfile
from pathlib import Path

import beat_examples
import records
from arguments import read_arguments
from beat_answers import Example
from beat_network import PASSAGE_FRAMES, Fitting, Network
from record_labels import Versions, examples_of, label_of
from tables import write

TRACKS, FIRST_TRACKS = 7500, 4500
UNLABELLED_STEPS, LABELLED_UNTIL = 21000, (29000, 37000, 46000)  # records are labelled before each
LAST_STEPS, LAST_PACE = 20000, 0.6  # a second course, with the tracks that it has not heard
CREDIT = "// Also from the music that docs/listening.md credits.\n"
LABELS_HEADING = """\
# Made by tools/train/train_beats.py: model-labelled records that it was not trained on.
package\tfile\tbpm\tmeter\tfirst_s\tlast_s"""


def labelled(recorded: list[Versions], network: Network) -> list[Example]:
    labels = [(versions, label_of(versions, network.chances)) for versions in recorded]
    found = [(versions, label) for versions, label in labels if label]
    with_bars = sum(label.bars_s is not None for _, label in found)
    print(f"of {len(labels)} records, {len(found)} have beats and {with_bars} bars", flush=True)
    examples = (example for pair in found for example in examples_of(*pair))
    return [example for example in examples if len(example.inputs) >= PASSAGE_FRAMES]


def first_course(fitting: Fitting, made_up: list[Example], recorded: list[Versions]) -> None:
    fitting.begin(LABELLED_UNTIL[-1], 1)
    fitting.go_on(UNLABELLED_STEPS, [(made_up, 6)])
    for until in LABELLED_UNTIL:
        fitting.go_on(until, [(made_up, 4), (labelled(recorded, fitting.network), 2)])


def write_labels(path: Path, left_out: dict[Path, Versions], network: Network) -> None:
    """Only of records whose first sound turns out to be on a downbeat."""
    lines = [LABELS_HEADING]
    for file, versions in left_out.items():
        label = label_of(versions, network.chances)
        if not (label and label.bars_s and label.begins_on_one):
            continue
        times_s, places = label.beats.T
        first_s = times_s[(places == 0) & (times_s > label.bars_s[0])][0]
        numbers = f"{60 / (times_s[1] - times_s[0]):.3f}", f"{places.max() + 1:.0f}"
        span = f"{first_s:.3f}", f"{label.bars_s[1]:.1f}"
        lines.append("\t".join((file.parent.name, file.name, *numbers, *span)))
    path.write_text("\n".join(lines) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", type=Path, help="the folder to fetch Debian's music into")
    options = read_arguments(parser)
    with tempfile.TemporaryDirectory() as scratch:
        beat_examples.build_front_end(Path(scratch, "front_end.so"))
        recorded = [*beat_examples.recorded(records.for_training(options.records)).values()]
        left_out = beat_examples.recorded(records.for_testing(options.records))
        made_up = beat_examples.made_up(options.data, TRACKS)
    fitting, first, fresh = Fitting(), made_up[: 2 * FIRST_TRACKS], made_up[2 * FIRST_TRACKS :]
    first_course(fitting, first, recorded)
    write_labels(options.out / "bench/records.tsv", left_out, fitting.network)
    fitting.begin(LAST_STEPS, LAST_PACE)
    fitting.go_on(LAST_STEPS, [(first, 2), (fresh, 2), (labelled(recorded, fitting.network), 2)])
    path = options.out / "app/analysis/tables/beat_weights.c"
    write(path, fitting.network.tables(), "train_beats.py", CREDIT, "app/")


if __name__ == "__main__":
    main()

"""Runs the tests side by side, each in a process of its own, and ends with one line of counts.

Only failures and skips are printed. The programs are taken from $FOREBEAT_BUILD, or `build`.
"""
import argparse
import os
import re
import subprocess
import sys
import time
import unittest
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

SYSTEM = Path(__file__).resolve().parent / "system"
WEB = SYSTEM.with_name("web")
sys.path.insert(0, str(SYSTEM))
os.environ["PYTHONPATH"] = str(SYSTEM)

from harness import BUILD, ROOT, is_offline  # noqa: E402

CORES = len(os.sched_getaffinity(0))
WAITING_A_CORE = 3  # a test with servers mostly waits for music to be played
LONGEST_TEST_S = 1200
# These stretch minutes of sound, and alone would take a third of the quick run.
SLOW = (
    "our_own_sound_12_db_under",
    "a_held_chord_never_drops_out",
    "while_it_stretches_audio_through_a_set",
    "render_writes_a_channel_for_each_output",
)


@dataclass
class Test:
    name: str
    command: list
    folder: Path
    offline: bool


@dataclass
class Outcome:
    test: Test
    verdict: str
    output: str
    seconds: float


def c_tests(programs):
    for program in programs:
        for name in subprocess.check_output([BUILD / program, "--list"], text=True).split():
            yield Test(name, [BUILD / program, name], ROOT, True)


def system_tests(suite, folder):
    for test in suite:
        if isinstance(test, unittest.TestSuite):
            yield from system_tests(test, folder)
        else:
            command = [sys.executable, "-m", "unittest", "-v", test.id()]
            yield Test(test.id(), command, folder, is_offline(test))


def discover(folder):
    loader = unittest.TestLoader()
    suite = loader.discover(folder)
    if loader.errors:
        sys.exit("\n".join(loader.errors))
    return list(system_tests(suite, folder))


def find_tests(programs):
    tests = [*discover(SYSTEM), *c_tests(programs)]
    # Those that compile Forebeat take longest, so they start first.
    return sorted(tests, key=lambda test: not test.name.startswith("test_install"))


def is_quick(test):
    return test.offline and not any(words in test.name for words in SLOW)


def run(test, prefix):
    began = time.monotonic()
    done = subprocess.run(
        [*prefix, "timeout", "--foreground", str(LONGEST_TEST_S), *test.command],
        cwd=test.folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    skip = re.search(r"\.\.\. skipped (.*)", done.stdout)
    seconds = time.monotonic() - began
    if done.returncode:
        return Outcome(test, "failed", f"\n{done.stdout}(status {done.returncode})", seconds)
    return Outcome(test, "skipped" if skip else "passed", f": {skip[1]}" if skip else "", seconds)


def run_all(tests, at_once):
    """Tests that only compute give way to those that must keep time."""
    private = [ROOT / "tools/private-servers"]
    apart = not subprocess.run([*private, "true"], capture_output=True).returncode
    if not apart and not all(test.offline for test in tests):
        print("This system allows no private namespaces, so the tests with servers take turns.")
    computing = ThreadPoolExecutor(CORES)
    waiting = ThreadPoolExecutor(at_once if apart else 1)
    try:
        started = [
            computing.submit(run, test, ["nice"])
            if test.offline
            else waiting.submit(run, test, private if apart else [])
            for test in tests
        ]
        yield from (future.result() for future in as_completed(started))
    finally:
        computing.shutdown(wait=False, cancel_futures=True)
        waiting.shutdown(wait=False, cancel_futures=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the tests whose name has one of these")
    parser.add_argument("--quick", action="store_true", help="only quick ones with no server")
    parser.add_argument("--verbose", action="store_true", help="list each test, with its time")
    parser.add_argument("--web", action="store_true", help="those of the browser edition instead")
    options = parser.parse_args()
    programs = ["unit-tests", "realtime-tests", "api-tests"]
    tests = [
        test
        for test in (discover(WEB) if options.web else find_tests(programs))
        if (not options.quick or is_quick(test))
        and any(word in test.name for word in options.words or [""])
    ]
    print(f"Running {len(tests)} tests", flush=True)
    counts = {"passed": 0, "failed": 0, "skipped": 0}
    # A browser that plays in real time needs the machine to itself.
    for outcome in run_all(tests, 1 if options.web else WAITING_A_CORE * CORES):
        counts[outcome.verdict] += 1
        if outcome.output or options.verbose:
            heading = f"{outcome.verdict.upper()} {outcome.seconds:.1f} s {outcome.test.name}"
            print(heading + outcome.output, flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in counts.items()))
    sys.exit(1 if counts["failed"] or not tests else 0)


if __name__ == "__main__":
    main()

"""The runner of the parts of CI, which must not lose a failure or a line."""

import os
import subprocess
from pathlib import Path

RUNNER = Path(__file__).with_name("side-by-side")


def run(folder: Path, script: str, *names: str) -> subprocess.CompletedProcess[str]:
    program = folder / "program"
    program.write_text(f"#!/usr/bin/env bash\n{script}\n")
    program.chmod(0o755)
    return subprocess.run(
        [RUNNER, program, *names],
        cwd=folder,
        env=os.environ | {"CI_JOBS": "2"},
        capture_output=True,
        text=True,
        timeout=60,
        check=False,
    )


def test_parts_overlap_and_their_logs_do_not(tmp_path: Path) -> None:
    script = "echo $1 begins; touch $1; until [[ -f a && -f b ]]; do sleep 0.01; done; echo $1 ends >&2"
    done = run(tmp_path, script, "a", "b")
    assert done.returncode == 0
    for name in "ab":
        assert f"{name} begins\n{name} ends\n==== {name} passed" in done.stdout


def test_a_failure_is_named_last_and_stops_no_other_part(tmp_path: Path) -> None:
    # The status 255 would make xargs give up.
    done = run(tmp_path, "[[ $1 != a ]] || exit 255", "a", "b", "c", "d")
    assert done.returncode == 1
    assert done.stderr.startswith("==== a FAILED with status 255")
    assert done.stdout.count(" passed after ") == 3

"""From a request to a finished table. A call passes through

request.py      reads the arguments, with `axes.py` and `processes.py`
run.py          the stages: `checking.py`, `refining.py`, `sampling/`, and then the boxes of the grid
computing.py    one box, here or on the cluster of `workers.py`; `calls.py` calls the library for it
reporting.py    the progress and the warnings
storage/        the attributes, the journal and the files
"""

import math
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from physics._calls import arguments as check
from physics.tables.computing import compute
from physics.tables.request import Request, make_request
from physics.tables.run import Run
from physics.tables.storage import files
from physics.tables.storage.contents import size_text, value_count
from physics.tables.storage.journal import fingerprint_of, open_journal
from physics.tables.storage.space import check_space
from physics.tables.workers import open_runner

if TYPE_CHECKING:
    import xarray

_MOST_BYTES_IN_MEMORY = 2 * 10**9


def in_memory(
    process: str, arguments: dict[str, Any], scheduler: str | None, progress: bool
) -> "xarray.Dataset":
    run = Run(make_request(process, arguments), check.flag("progress", progress))
    run.check(_check_memory)
    with open_runner(scheduler) as runner:
        run.refine(runner, {}, _check_memory)
        run.follow_distribution(runner, {}, _check_memory)
        request = run.request
        values = {
            name: np.empty(request.shape + request.sizes(v.channels)) for name, v in request.variables.items()
        }
        with run.bar("computing", math.prod(request.shape)) as bar:
            for box, (arrays, notes) in runner(compute, ((box, request.part(box)) for box in run.boxes())):
                for name, array in arrays.items():
                    values[name][box] = array
                run.review(box, arrays, notes)
                bar.update(math.prod(request.part(box).shape))
    contents = run.contents(_python_call("table", process, arguments))
    return files.as_dataset(contents, values).assign_attrs(contents.attributes())


def in_file(
    path: str | os.PathLike[str],
    process: str,
    arguments: dict[str, Any],
    *,
    overwrite: bool,
    scheduler: str | None,
    progress: bool,
    command: str | None,
) -> None:
    target, overwrite = Path(path).expanduser(), check.flag("overwrite", overwrite)
    run = Run(make_request(process, arguments), check.flag("progress", progress))
    files.check_target(target, overwrite)
    partial = target.with_name(target.name + ".partial")

    def check_size(request: Request) -> None:
        check_space(target, request, partial)

    run.check(check_size)
    with (
        open_runner(scheduler) as runner,
        open_journal(partial, fingerprint_of(run.request), overwrite) as journal,
    ):
        run.refine(runner, journal, check_size)
        run.follow_distribution(runner, journal, check_size)
        run.fill(runner, journal)
        parts = ((box, journal[f"box {index}"]) for index, box in enumerate(run.boxes()))
        files.save(
            target, run.contents(command or _python_call("write", process, arguments)), parts, overwrite
        )


def description(process: str, arguments: dict[str, Any]) -> str:
    run = Run(make_request(process, arguments), progress=False)
    run.check(lambda request: None)
    return run.summary()


def _check_memory(request: Request) -> None:
    if (size := 8 * value_count(request)) > _MOST_BYTES_IN_MEMORY:
        raise ValueError(f"this table takes {size_text(size)}: write it to a file with physics.tables.write")


def _python_call(function: str, process: str, arguments: dict[str, Any]) -> str:
    """Long arrays are cut short: the coordinates hold them."""
    words = [
        f"{key}={' '.join(repr(value).split())}" for key, value in arguments.items() if value is not None
    ]
    shortened = [word if len(word) <= 200 else word[:200] + "..." for word in words]
    return f"physics.tables.{function}({'path, ' * (function == 'write')}{process!r}, {', '.join(shortened)})"

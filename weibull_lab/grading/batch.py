"""Running a whole class's notebooks, several at a time."""

from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from nbformat import NotebookNode
from tqdm import tqdm

from .folder import Course
from .people import People
from .reports import Run, Work
from .results import Result
from .running import code_digest, result_of
from .sorting import Key
from .staging import Staged, stage
from .versions import Submission

AS_TYPED = "as typed"


def run_all(
    submissions: dict[Key, Submission], course: Course, timeout: int, jobs: int, run: bool = False
) -> dict[Key, Work]:
    people = course.people
    # Not in the threads: Python 3.11's parser is not safe there.
    staged = {key: _staged(submissions[key], people) for key in sorted(submissions, key=lambda key: key[::-1])}
    notebooks = {code_digest(each.notebook): each.notebook for copies in staged.values() for each in copies.values()}
    results = _results(notebooks, course.cache, timeout, jobs)
    work = {}
    for key, copies in staged.items():
        runs = {code: Run(each, results[code_digest(each.notebook)]) for code, each in copies.items()}
        as_typed = runs.pop(AS_TYPED, None)
        work[key] = Work(submissions[key], runs, as_typed.result if as_typed else None)
    return work


def _staged(submission: Submission, people: People) -> dict[str, Staged]:
    """By the code of each version that is run."""
    versions = submission.versions if submission.question else [submission.chosen]
    staged = {each.code: stage(each.notebook.cells, each.notebook.source, each.data_id(people)) for each in versions}
    notebook = submission.notebook
    if submission.chosen.has_another_id(people) and not notebook.is_blank:
        staged[AS_TYPED] = stage(notebook.cells, notebook.source, notebook.typed_id)
    return staged


def _results(notebooks: dict[str, NotebookNode], cache: Path, timeout: int, jobs: int) -> dict[str, Result]:
    pool = ThreadPoolExecutor(jobs)  # each thread only waits for its own kernel
    try:
        runs = {digest: pool.submit(result_of, notebook, cache, timeout) for digest, notebook in notebooks.items()}
        for _ in tqdm(as_completed(runs.values()), total=len(runs), desc="Grading", unit="notebook", disable=None):
            pass
    except KeyboardInterrupt:
        print("Stopping after the notebooks that are running. Run again to go on from here.", flush=True)
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    return {digest: run.result() for digest, run in runs.items()}

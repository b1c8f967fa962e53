"""Performs runs on a Dask cluster.

Dask is optional, so it is imported only when a `Cluster` is made.
"""

import logging
import pickle
import time
import warnings
from collections import deque
from contextlib import suppress
from typing import Any

from solver.experiments.benchmark.cases import Case
from solver.experiments.execution.journal import RunOutcome
from solver.experiments.execution.workers import ClusterError, RunRequest, Submission, attempt
from solver.model.errors import quote
from solver.search.version import SOLVER_VERSION

CONNECT_SECONDS = 10
RECOUNT_SECONDS = 2  # between two counts of the workers
RUNS_PER_THREAD = 4  # unfinished runs that the cluster may hold for each of its threads

_log = logging.getLogger(__name__)
_DASK_LOG = logging.getLogger("distributed.client")


class Cluster:
    """`Workers` that send runs to the Dask scheduler at an address."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise ClusterError(
                "A scheduler needs Dask. Install it with: pip install 'dask[distributed]'"
            ) from None
        if not isinstance(address, str) or not address.strip():  # Dask would start a cluster
            raise ClusterError("The scheduler needs an address, like tcp://127.0.0.1:8786.")
        self._dask: Any = distributed
        self._address = address
        try:
            self._client = self._dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            raise ClusterError(
                f"No Dask scheduler answers at {quote(address, 100)} ({error}). Start one with "
                "'dask scheduler', and give the address that it prints."
            ) from None
        _DASK_LOG.addFilter(_has_no_traceback)
        self._unsent: deque[Submission] = deque()
        self._sent: dict[Any, Submission] = {}
        self._cases: dict[str, Any] = {}
        self._submitted = 0
        self.size = -1
        self._count_threads()

    def send(self, submission: Submission) -> None:
        self._unsent.append(submission)

    def poll(self) -> None:
        """Cancel abandoned runs, and submit queued ones until the cluster has enough to do."""
        try:
            if self._client.status != "running":
                raise ConnectionError("the connection is closed")
            if time.monotonic() > self._last_counted + RECOUNT_SECONDS:
                self._count_threads()
            for future, submission in self._sent.copy().items():
                if submission.abandoned():
                    self._sent.pop(future, None)
                    future.cancel()
            while self._unsent and len(self._sent) < RUNS_PER_THREAD * max(self.size, 1):
                if not (submission := self._unsent.popleft()).abandoned():
                    self._submit(submission)
        except Exception as error:
            raise self._cluster_error(error) from None

    def close(self) -> None:
        self._sent.clear()
        try:
            self._client.close(timeout=CONNECT_SECONDS)
        except OSError:
            _log.debug("The connection to the scheduler did not close cleanly.")
        finally:
            _DASK_LOG.removeFilter(_has_no_traceback)

    def _count_threads(self) -> None:
        """Set `size` to the workers' total of threads, and warn when that becomes 0."""
        previous_size = self.size
        with suppress(TimeoutError):  # the scheduler may just be busy; `poll` notices a lost one
            self.size = sum(self._client.nthreads(callback_timeout=RECOUNT_SECONDS).values())
        self._last_counted = time.monotonic()
        if previous_size and not self.size:
            _log.warning("The scheduler has no workers. Waiting for 'dask worker ADDRESS'.")

    def _submit(self, submission: Submission) -> None:
        """Hand one run to Dask.

        Each instance is sent only once, and earlier runs get a higher priority.
        """
        case = submission.request.case
        submit = self._client.submit
        if case.key not in self._cases:
            # A task, not scattered data, so that the scheduler can make it anew if a worker dies.
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # "large graph"
                self._cases[case.key] = submit(pickle.loads, pickle.dumps(case), pure=False)
        self._submitted += 1
        payload = _Payload(submission.request._replace(case=None))
        future = submit(
            _perform, payload, self._cases[case.key], pure=False, priority=-self._submitted
        )
        self._sent[future] = submission
        future.add_done_callback(self._receive)

    def _receive(self, future: Any) -> None:
        """Deliver a finished future's outcome or error to the runner, unless it was abandoned."""
        if future not in self._sent:
            return
        try:
            outcome = future.result()
        except self._dask.KilledWorker:
            outcome = RuntimeError("several workers died while they had this run")
        except BaseException as error:  # a cancellation is no Exception
            outcome = self._cluster_error(error)
        if submission := self._sent.pop(future, None):
            submission.deliver(outcome)

    def _cluster_error(self, error: BaseException) -> ClusterError:
        """Turn an error from Dask into a `ClusterError` that names the address and the cause."""
        if isinstance(error, ClusterError):
            return error
        cause = " ".join(str(error).split())[:300] or type(error).__name__
        return ClusterError(
            f"The cluster at {quote(self._address, 100)} failed ({cause}). The scheduler must "
            "stay up, and it and its workers need this version of antplan."
        )


class _Payload:
    """A run request with the sender's solver version.

    It is a plain class, because Dask looks inside a tuple and takes parts of it for tasks.
    """

    def __init__(self, request: RunRequest) -> None:
        self.request = request
        self.version = SOLVER_VERSION


def _has_no_traceback(record: logging.LogRecord) -> bool:
    """Filter tracebacks out of Dask's log, since a `ClusterError` reports the same in one line."""
    return not record.exc_info


def _perform(payload: _Payload, case: Case) -> RunOutcome | Exception:
    """Perform one run on a Dask worker, after checking that it has the sender's solver version."""
    if payload.version != SOLVER_VERSION:
        raise ClusterError(
            "A worker's version of antplan or numba differs from this computer's. "
            "Install the same versions on both."
        )
    return attempt(payload.request._replace(case=case), lambda: False)

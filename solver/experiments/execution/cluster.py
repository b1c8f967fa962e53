"""Runs on a Dask cluster. Dask is optional, so it is imported only when a `Cluster` is made."""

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
AHEAD = 4  # runs that are sent for each of the cluster's threads

_log = logging.getLogger(__name__)
_DASK_LOG = logging.getLogger("distributed.client")


class Cluster:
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
        self._count = 0
        self.size = -1
        self._count_threads()

    def send(self, submission: Submission) -> None:
        self._unsent.append(submission)

    def poll(self) -> None:
        """Keep the cluster busy, but not flooded."""
        try:
            if self._client.status != "running":
                raise ConnectionError("the connection is closed")
            if time.monotonic() > self._counted + RECOUNT_SECONDS:
                self._count_threads()
            for future, submission in self._sent.copy().items():
                if submission.abandoned():
                    self._sent.pop(future, None)
                    future.cancel()
            while self._unsent and len(self._sent) < AHEAD * max(self.size, 1):
                if not (submission := self._unsent.popleft()).abandoned():
                    self._submit(submission)
        except Exception as error:
            raise self._broken(error) from None

    def close(self) -> None:
        self._sent.clear()
        try:
            self._client.close(timeout=CONNECT_SECONDS)
        except OSError:
            _log.debug("The scheduler did not say goodbye.")
        finally:
            _DASK_LOG.removeFilter(_has_no_traceback)

    def _count_threads(self) -> None:
        before = self.size
        with suppress(TimeoutError):  # a scheduler may be busy; one that is gone shows otherwise
            self.size = sum(self._client.nthreads(callback_timeout=RECOUNT_SECONDS).values())
        self._counted = time.monotonic()
        if before and not self.size:
            _log.warning("The scheduler has no workers. Waiting for 'dask worker ADDRESS'.")

    def _submit(self, submission: Submission) -> None:
        case, submit = submission.request.case, self._client.submit
        if case.key not in self._cases:
            # A task, not scattered data, so that the scheduler can make it anew if a worker dies.
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # of its size
                self._cases[case.key] = submit(pickle.loads, pickle.dumps(case), pure=False)
        self._count += 1
        payload = _Payload(submission.request._replace(case=None))
        future = submit(_perform, payload, self._cases[case.key], pure=False, priority=-self._count)
        self._sent[future] = submission
        future.add_done_callback(self._receive)

    def _receive(self, future: Any) -> None:
        if future not in self._sent:
            return
        try:
            outcome = future.result()
        except self._dask.KilledWorker:
            outcome = RuntimeError("several workers died while they had this run")
        except BaseException as error:  # a cancellation is no Exception
            outcome = self._broken(error)
        if submission := self._sent.pop(future, None):
            submission.deliver(outcome)

    def _broken(self, error: BaseException) -> ClusterError:
        if isinstance(error, ClusterError):
            return error
        cause = " ".join(str(error).split())[:300] or type(error).__name__
        return ClusterError(
            f"The cluster at {quote(self._address, 100)} failed ({cause}). The scheduler must "
            "stay up, and it and its workers need this version of antplan."
        )


class _Payload:
    """Dask would look inside a tuple, and take parts of it for tasks."""

    def __init__(self, request: RunRequest) -> None:
        self.request, self.version = request, SOLVER_VERSION


def _has_no_traceback(record: logging.LogRecord) -> bool:
    """Dask logs a lost connection at length, and a `ClusterError` says it in a line."""
    return not record.exc_info


def _perform(payload: _Payload, case: Case) -> RunOutcome | Exception:
    if payload.version != SOLVER_VERSION:
        raise ClusterError("A worker has another version of antplan or numba than this computer.")
    return attempt(payload.request._replace(case=case), lambda: False)

import threading

import numba

import circuit_nb as cn
from circuit_nb.errors import warn
from circuit_nb.panels.state.jobs import COMPILING, Job, Runner
from circuit_nb.runtime.progress import checkpoint
from tests.panels.driving import PATIENCE


class Recorder:
    def __init__(self):
        self.lock = threading.RLock()
        self.runner = Runner(self.lock, self)
        self.labels, self.ended = [], []

    def _job_moved(self, job):
        if job is self.runner.job:
            self.labels.append(job.progress[0])

    def _job_ended(self, job, error):
        self.ended.append((job.settings["name"], error))

    def submit(self, name, work, **options):
        job = Job(work, {"name": name}, {}, self)
        with self.lock:
            self.runner.submit(job, **options)
        return job

    def wait(self):
        with self.lock:
            assert self.runner.wait(PATIENCE)


def blocked():
    """Work that has started once `started` is set, and ends when `release` is."""
    started, release = threading.Event(), threading.Event()

    def work(_):
        started.set()
        release.wait(PATIENCE)
        checkpoint()

    return work, started, release


def test_only_the_newest_of_several_requests_ends():
    owner, (work, started, release) = Recorder(), blocked()
    owner.submit("first", work)
    started.wait(PATIENCE)
    owner.submit("second", work)
    owner.submit("third", work)
    release.set()
    owner.wait()
    assert owner.ended == [("third", None)]


def test_a_job_that_is_not_preempted_finishes_first():
    owner, (work, started, release) = Recorder(), blocked()
    owner.submit("first", work)
    started.wait(PATIENCE)
    owner.submit("second", work, preempt=False)
    release.set()
    owner.wait()
    assert owner.ended == [("first", None), ("second", None)]


def test_cancel_answers_even_while_the_work_cannot_stop():
    owner, (work, started, release) = Recorder(), blocked()
    owner.submit("stuck", work)
    started.wait(PATIENCE)
    with owner.lock:
        owner.runner.cancel()
        assert owner.runner.job is None
    release.set()


def test_errors_and_warnings_reach_the_owner_and_the_thread_survives():
    owner = Recorder()
    owner.submit("bad", lambda _: 1 / 0)
    owner.wait()
    job = owner.submit("good", lambda _: warn("Mind this."))
    owner.wait()
    assert isinstance(owner.ended[0][1], ZeroDivisionError)
    assert (owner.ended[1], job.warnings) == (("good", None), ["Mind this."])


def test_compiling_is_reported_only_when_it_happens():
    owner, fresh = Recorder(), numba.njit(lambda x: x + 1)
    for name in "first", "second":
        owner.submit(name, lambda _: fresh(1))
        owner.wait()
        assert owner.labels.count(COMPILING) == 1


def test_a_new_result_is_not_compared_with_the_last(monkeypatch):
    panel, compared = cn.panels.Explore(view="simulation", runs=20), []
    monkeypatch.setattr(type(panel.wait()), "__eq__", lambda *pair: compared.append(pair))
    assert panel.set(runs=30).wait().parameters["runs"] == 30
    assert compared == []


def test_a_report_of_progress_does_not_wait_for_whoever_holds_the_lock():
    panel = cn.panels.Compare()
    reporter = threading.Thread(target=panel._job_moved, args=[object()], daemon=True)
    with panel._store.lock:
        reporter.start()
        reporter.join(30)
        assert not reporter.is_alive()

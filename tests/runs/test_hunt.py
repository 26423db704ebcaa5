from itertools import count
from types import SimpleNamespace

import pytest

from exactdd.api.runs import fuzz, load_run
from exactdd.errors import InputError
from exactdd.runs import hunt

pytestmark = pytest.mark.usefixtures("no_report")


@pytest.fixture
def rounds(monkeypatch):
    """The rounds that are done in this process, under a clock on which each takes one second."""
    seen, real, ticks = [], hunt.play, count()
    monkeypatch.setattr(hunt, "time", SimpleNamespace(monotonic=lambda: next(ticks)))

    def play(plan, index, *rest):
        seen.append((plan.goal.claim.info.id, index))
        return real(plan._replace(work=5000), index, *rest)

    monkeypatch.setattr(hunt, "play", play)
    return seen


def test_claims_take_turns_until_refuted_and_more_seconds_extend_the_run(tmp_path, rounds):
    def run(seconds, out=tmp_path):
        rounds.clear()
        return fuzz(["gates <= 0", "n <= 2"], qubits=(1, 2), seconds=seconds, jobs=1, out=out)

    first = run(3)
    assert rounds == [("user-1", 0), ("user-2", 0), ("user-2", 1)]
    assert ([claim.verdict for claim in first.claims], first.interrupted) == (["refuted", "holds"], False)
    assert (run(3).to_json(), rounds) == (first.to_json(), [])
    extended = run(4)
    assert rounds == [("user-2", 2)]
    assert first["user-2"].cases < extended["user-2"].cases == run(4, None)["user-2"].cases


def test_the_counterexample_does_not_depend_on_the_number_of_jobs():
    one, two = (fuzz("limdd_width <= 2", qubits=(3, 5), seconds=600, jobs=jobs) for jobs in (1, 2))
    assert one.claims[0].verdict == "refuted"
    assert one.to_json() == two.to_json()


def test_a_later_round_waits_for_an_earlier_one(monkeypatch):
    expected = fuzz("gates <= 3", qubits=2, jobs=1).to_json()

    def backwards(self, function, tasks, ahead):
        return reversed([(tag, function(unit)) for _, (tag, unit) in zip(range(3), tasks, strict=False)])

    monkeypatch.setattr(hunt.Workers, "run", backwards)
    assert fuzz("gates <= 3", qubits=2, jobs=1).to_json() == expected


def test_a_claim_that_got_no_turn_is_inconclusive_and_asymptotic_ones_are_not_fuzzed(rounds):
    result = fuzz(qubits=1, seconds=1, jobs=1)
    assert [claim.verdict for claim in result.claims[:2]] == ["holds", "inconclusive"]
    assert ({claim.info.expected for claim in result.claims}, result.exit_status) == ({"holds", "refuted"}, 3)


def test_ctrl_c_is_no_pass(tmp_path, rounds, monkeypatch):
    real = hunt.play

    def interrupted(*args, **budget):
        if rounds:
            raise KeyboardInterrupt
        return real(*args, **budget)

    monkeypatch.setattr(hunt, "play", interrupted)
    for result in (fuzz("n <= 1", qubits=1, jobs=1, out=tmp_path), load_run(tmp_path)):
        assert (result.interrupted, result.claims[0].verdict, result.exit_status) == (True, "inconclusive", 3)
        assert result.claims[0].cases > 0


def test_rounds_past_a_budget_are_done_again_under_a_larger_one(tmp_path, rounds):
    request = {"claims": "evdd_width <= 4", "qubits": 3, "seconds": 1, "jobs": 1}
    assert fuzz(**request, max_nodes=1, out=tmp_path).claims[0].verdict == "inconclusive"
    retried, fresh = fuzz(**request, out=tmp_path), fuzz(**request)
    assert (retried.claims[0].verdict, retried.families) == ("holds", fresh.families)


@pytest.mark.parametrize("bad", [{"seconds": 0}, {"seconds": float("nan")}, {"qubits": (3, 1)}, {"seed": -1}])
def test_a_bad_request_is_refused(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        fuzz("n <= 1", **bad)

"""Runs, what-ifs and plans: what they print, and how they exit."""

import pytest

from queuecast.cli.client.reports.jobs import KINDS
from queuecast.cli.client.reports.solutions import TABLES_OF_KIND
from queuecast.cli.client.tables import number
from queuecast.jobs.kinds import JOB_KINDS
from queuecast.models.kinds import SPECS
from tests.dependability.models import chain, diagram, group, part, ring_net
from tests.jmva import files as jmva
from tests.support.models import UPDATE_RESPONSE_TIME, UPDATE_RESPONSE_TIME_AFTER_MOVE, balanced
from tests.support.processes import ROOT

MODEL = ROOT / "examples/orders-db.yaml"
WHATIF = ROOT / "examples/queries-to-disk2.yaml"
MOVE = "move_demand class=query from=disk1 to=disk2"


def one_queue(rate, name="web", **station):
    """M/M/1 with a service time of 0.1 s, unless the station says otherwise."""
    return {
        "kind": "queueing_network",
        "stations": [{"name": "cpu", **station}],
        "classes": [{"name": name, "arrival_rate": rate, "demands": {"cpu": 0.1}}],
    }


def value(rows, metric, work, field="value"):
    [row] = [x for x in rows if (x["metric"], x["class"], x["station"] or "") == (metric, work, "")]
    return float(row[field])


def test_the_commands_know_every_kind_of_job():
    paths = {name: kind.path for name, kind in JOB_KINDS.items()}
    assert {name: kind.path for name, kind in KINDS.items()} == paths


def test_every_kind_of_model_has_its_tables():
    assert TABLES_OF_KIND.keys() == SPECS.json_schema()["discriminator"]["mapping"].keys()


def test_a_run_prints_a_table_json_or_csv(cli, orders):
    assert cli("run", orders).row("update") == ["0.4093", "2.443"]
    assert cli("run", MODEL, "--detail").row("disk2", "update")[-1] == "0.2400"
    job = cli("run", orders, "--format", "json").json
    assert job["result"]["classes"][1]["response_time"] == UPDATE_RESPONSE_TIME
    rows = cli("jobs", "get", job["id"], "--format", "csv").csv
    assert value(rows, "response_time", "update") == UPDATE_RESPONSE_TIME
    stations = cli("jobs", "get", job["id"], "--format", "csv", "--rows", "stations").csv
    assert [row["name"] for row in stations] == ["cpu", "disk1", "disk2"]
    assert "stations" in cli("jobs", "get", job["id"], "--rows", "station", status=2).err


def test_the_disk_whatif_works_from_the_example_and_from_flags(cli, orders):
    shown = cli("whatif", WHATIF, "--model", orders).row("response", "time", "(s)", "update")
    assert shown == ["-", "2.443", "1.933", "-0.5097", "-20.9%"]
    for words in (("whatif", orders, "--change", MOVE), ("whatif", WHATIF, "--model", MODEL)):
        rows = cli(*words, "--format", "csv").csv
        assert value(rows, "response_time", "update", "baseline") == UPDATE_RESPONSE_TIME
        assert value(rows, "response_time", "update") == UPDATE_RESPONSE_TIME_AFTER_MOVE


def test_stored_models_and_runs_can_be_compared(cli, api):
    few, many = api.store_model(balanced([2])), api.store_model(balanced([5]))
    runs = [cli("run", name, "--no-wait").out.strip() for name in (few, many)]
    for run in runs:
        cli("jobs", "wait", run)

    for words in (("compare", *runs), ("whatif", few, "--against", many)):
        shown = cli(*words, "--metric", "response_time").row("response", "time", "(s)", "c0")
        assert shown == ["3.000", "6.000", "+3.000", "+100.0%"]


def test_a_sweep_prints_its_curves(cli, saved):
    words = ("whatif", saved(balanced([1])), "--sweep", "population from=1 to=200")
    assert cli(*words).row("200")[:2] == ["0.9950", "201.0"]
    rows = cli(*words, "--metric", "response_time", "--format", "csv").csv
    assert [float(row["value"]) for row in rows] == pytest.approx(range(2, 202))

    both = ("--sweep", "population values=1,3", "--sweep", "demand_factor values=1,10")
    assert cli(*words[:2], *both).row("3", "10")[1] == "40.00"


def test_a_jmva_file_is_a_model_and_a_whatif(cli, saved, orders):
    file = saved(jmva.orders_db(jmva.whatif("Customer Numbers", "1;3", "query")), "a.jmva")
    assert cli("run", file).row("update")[1] == "2.443"
    assert cli("whatif", file).row("3")[3] == "2.443"
    assert cli("whatif", "-", stdin=cli("jmva", "import", file, "--whatif").out).row("3")
    converted = cli("jmva", "import", "-", stdin=cli("jmva", "export", orders).out).out
    assert "already" in cli("models", "push", orders, "-", stdin=converted).err
    assert "a.jmva:4: " in cli("run", saved(jmva.orders_db()[:400], "a.jmva"), status=1).err


@pytest.mark.parametrize(
    "command",
    [
        ["run"],
        ["whatif", "--change", MOVE],
        ["plan", "headroom"],
        ["plan", "sensitivity"],
        ["plan", "sizing", "--station", "cpu max_servers=1"],
    ],
    ids=lambda words: "-".join(words[:2]),
)
@pytest.mark.parametrize("output", ["table", "json", "csv"])
def test_the_exit_status_says_whether_objectives_are_met(cli, command, output):
    for limit, status in ((2.5, 0), (2.4, 3)):
        objective = f"response_time class=update max={limit}"
        assert cli(*command, MODEL, "--objective", objective, "--format", output, status=status).out


def test_a_failed_scenario_or_job_exits_with_1_whatever_the_objectives(cli, saved):
    beyond_doubles = "scale_demand factor=1e-320"
    words = (saved(balanced([3])), "--change", beyond_doubles, "--objective", "response_time max=1")

    assert "The scenario 'changed' failed" in cli("whatif", *words, status=1).err
    assert cli("run", *words, "--format", "json", status=1).json["status"] == "failed"
    swept = cli("whatif", words[0], "--sweep", "demand_factor values=1,1e-320", status=1)
    assert "1 of the sweep's points" in swept.err


@pytest.mark.parametrize(
    "words",
    [
        ["run"],
        ["run", "missing.yaml"],
        ["run", MODEL, "--objective", "response_time<2"],
        ["run", MODEL, "--change", "scale_load 2"],
        ["run", MODEL, "--url", "localhost:8000"],
        ["run", MODEL, "--api-key", "two\nlines"],
        ["whatif", MODEL],
        ["plan", "headroom", MODEL],
        ["calibrate", MODEL],
        ["schedules", "delete", "../models"],
    ],
)
def test_a_wrong_command_line_exits_with_2(cli, words):
    ended = cli(*words, status=2)
    assert (ended.out, bool(ended.err)) == ("", True)


def test_plans_print_their_answers(cli, saved):
    # M/M/1: R = 0.1 / (1 - 0.1 * rate) is 0.5 s at a rate of 8.
    objective = ("--objective", "response_time max=0.5")
    growth = ("--growth", 1, "--per", "year")
    headroom = cli("plan", "headroom", saved(one_queue(4)), *objective, *growth)
    assert "The load can grow by 100%, a headroom of 50%: up to 2 times" in headroom.out
    assert "growth of 100% a year, the headroom runs out at" in headroom.out

    choice = ("--station", "cpu max_servers=9 cost_per_server=100")
    assert cli("plan", "sizing", saved(one_queue(25)), *objective, *choice).row("cpu") == [
        "3",
        "300",
    ]
    faster = cli("plan", "sensitivity", saved(one_queue(5)), "--speedup", 2)
    assert faster.row("web", "1", "cpu")[:2] == ["0.06667", "66.7%"]


def test_performability_shows_the_share_and_the_failures(cli, saved):
    file = saved(one_queue(4, servers=2, mttf=9_999, mttr=1))
    words = ("plan", "performability", file, "--objective", "response_time max=0.5")
    ended = cli(*words)

    assert "hold for 99.999999%" in ended.out
    assert ended.row("2", "of", "2", "cpu")[0] == "1.000e-08"
    cli(*words, "--target-share", 0.999_999_999, status=3)


def test_a_simulation_shows_margins_and_percentiles(cli, saved):
    simulated = (
        saved(one_queue(5, discipline="fcfs")),
        "--method",
        "simulation",
        "--precision",
        0.03,
    )
    ended = cli("run", *simulated)
    percentiles = ended.out.split("Percentiles")[1].splitlines()[2].split()

    assert ended.row("web")[4] == "±"
    # In M/M/1 the response time is exponential, so its median is ln 2 times its mean of 0.2 s.
    assert float(percentiles[1]) == pytest.approx(0.1386, abs=3 * float(percentiles[3]))
    for factor, is_marked in ((1.0001, True), (1.5, False)):
        compared = cli("whatif", *simulated, "--change", f"scale_load factor={factor}")
        words = compared.row("response", "time", "(s)")
        assert (words.count("±"), words[-1] == "margins") == (2, is_marked)


def test_the_other_kinds_of_model_print_their_measures(cli, saved):
    pair = diagram([part(name, 999_999, 1) for name in "ab"], group("top", "parallel", "a", "b"))
    ended = cli("run", saved(pair), "--time", 100)
    assert ended.row("availability", "long", "run")[0].startswith("0.999999999999")
    assert ended.row("a,", "b") == ["1.000e-12"]
    assert ended.row("mttf", "long", "run")[1:] == ["not", "counted"]
    assert ended.row("mttf_with_repairs", "long", "run") == ["500000499999", "counted"]

    two_states = chain([("on", "off", 1), ("off", "on", 3)], down=["off"])
    assert cli("run", saved(two_states)).row("off")[:2] == ["0.2500", "recurrent"]
    assert "0.5000" in cli("run", saved(ring_net([1, 1], 1))).out


def test_an_overload_and_an_approximation_are_said(cli, saved):
    assert "OVERLOADED at 'cpu'" in cli("run", saved(one_queue(11))).out
    assert "Approximated (schweitzer), to within" in cli("run", MODEL, "--method", "schweitzer").out


def test_names_stay_text_and_numbers_stay_whole_in_a_narrow_terminal(cli, saved):
    name = "=[bold]x[/bold]:smile:\N{RIGHT-TO-LEFT OVERRIDE}" + "w" * 100
    file = saved(one_queue(5, name))

    shown = name.replace("\N{RIGHT-TO-LEFT OVERRIDE}", r"\u202e")
    assert cli("run", file, COLUMNS="20").row(shown) == ["5.000", "0.2000"]
    assert cli("run", file, "--format", "csv").csv[0]["class"] == f"'{name}"


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        ((1234567.8,), "1234568"),
        ((0.99999995,), "0.999999950"),
        ((0.99999995, None, "utilization"), "1.000"),
        ((-3.2e-7,), "-3.200e-07"),
        ((2.5, 0.01), "2.500 ± 0.010"),
    ],
)
def test_numbers_keep_the_digits_that_matter(arguments, shown):
    assert number(*arguments) == shown


def test_a_value_just_over_its_limit_is_not_shown_as_equal(cli, saved):
    ended = cli("run", saved(one_queue(8.00001)), "--objective", "utilization max=0.8", status=3)
    assert ended.row("utilization", "cpu") == ["0.800001", "0.8", "NOT", "MET"]

"""sadf, sar, iostat and saved replies of Prometheus."""

import json

import pytest

from tests.support.imports import NINE, Imported, recorded, refusal

SADF = """\
web1;-1;2026-01-05 09:00:00 UTC;LINUX-RESTART\t(2 CPU)
# hostname;interval;timestamp;CPU;%user;%nice;%system;%iowait;%steal;%idle
web1;10;2026-01-05 09:00:10 UTC;-1;20.00;0.00;10.00;30.00;0.00;40.00
web1;10;2026-01-05 09:00:10 UTC;1;50.00;0.00;10.00;0.00;0.00;40.00
web1;13;2026-01-05 09:00:23 UTC;-1;40.00;0.00;10.00;0.00;0.00;50.00
web1;13;2026-01-05 09:00:23 UTC;1;90.00;0.00;10.00;0.00;0.00;0.00
web1;10;2026-01-05 09:05:00 UTC;-1;5.00;0.00;5.00;0.00;0.00;90.00
web1;10;2026-01-05 09:05:00 UTC;1;5.00;0.00;5.00;0.00;0.00;90.00
# hostname;interval;timestamp;proc/s;cswch/s
web1;10;2026-01-05 09:00:10 UTC;3.56;68409.30
"""
SAR = """\
Linux 6.1.0 (web1) \t01/25/2026 \t_x86_64_\t(4 CPU)

11:40:00 PM     CPU     %user     %nice   %system   %iowait    %steal     %idle
11:50:00 PM     all     10,00      0,00      5,00     20,00      0,00     65,00
12:00:00 AM     all     20,00      0,00      5,00      0,00      0,00     75,00
Durchschn.:     all     15,00      0,00      5,00     10,00      0,00     70,00

11:40:00 PM       tps     await     %util DEV
11:50:00 PM      1,00      1,00     40,00 sda
11:50:00 PM      0,00      0,00      0,00 sdb
12:00:00 AM      1,00      1,00     50,00 sda

12:25:00 AM  LINUX RESTART\t(4 CPU)

12:30:00 AM     CPU     %user     %nice   %system   %iowait    %steal     %idle
12:40:00 AM     all     30,00      0,00      5,00      0,00      0,00     65,00
"""
REPORT = """\
{}
avg-cpu:  %user   %nice %system %iowait  %steal   %idle
           {}    0.00    0.00    5.00    0.00   {}

Device:         r/s   await  %util
a-very-long-volume-name
               1.00    2.00  {}

"""


def iostat(*stamps):
    figures = [("1.00", "94.00", "9.00"), ("20.00", "75.00", "30.00"), ("40.00", "55.00", "60.00")]
    reports = (REPORT.format(stamp, *each) for stamp, each in zip(stamps, figures, strict=True))
    return "Linux 2.6.32 (web1) \t2026-01-05 \t_x86_64_\t(8 CPU)\n\n" + "".join(reports)


def test_sadf_stamps_end_their_intervals_and_iowait_is_not_busy():
    imported = Imported(SADF)
    assert (imported.format, imported.starts) == ("sadf", [0, 10, 290])
    assert [window.duration for window in imported.windows] == [10, 13, 10]
    assert imported.of("cpu") == [0.3, 0.5, 0.1]
    assert imported.report.stations[0].servers == 2
    assert imported.dropped == {"restart": 1, "single_cpus": 3, "other_metrics": 1, "gap": 267}


def test_one_processor_can_be_the_station():
    imported = Imported(SADF, {"only": ["cpu1"], "station": "app"})
    assert (imported.stations, imported.of("app")) == (["app"], [0.6, 1, 0.1])


def test_a_value_that_is_cut_off_is_not_read():
    cut = SADF[: SADF.index(";90.00\nweb1;10;2026-01-05 09:05") + 2]
    assert (Imported(cut).of("cpu"), Imported(cut).dropped["cut_off"]) == ([0.3, 0.5], 1)


def test_sar_passes_midnight_in_each_section_and_skips_a_restart():
    imported = Imported(SAR)
    assert [f"{w.start:%d %H:%M}" for w in imported.windows] == ["25 23:40", "25 23:50", "26 00:30"]
    assert imported.of("cpu") == [0.15, 0.25, 0.35]
    assert imported.of("sda") == [0.4, 0.5, None]
    assert imported.dropped["idle_devices"] == 1


def test_sars_date_must_be_clear():
    unclear = SAR.replace("01/25/2026", "01/02/26")
    assert "Row 1 has the date '01/02/26'" in refusal(unclear).detail
    assert Imported(unclear, {"date_order": "dmy"}).report.start.month == 2
    assert "first line" in refusal(SAR.partition("\n")[2]).detail


def test_real_sadf_sar_and_iostat_agree():
    sadf, sar, other = (Imported(recorded(name)) for name in ("sadf.csv", "sar.txt", "iostat.txt"))
    assert (sadf.format, sar.format, other.format) == ("sadf", "sar", "iostat")
    assert len(sadf.windows) == 15
    assert sadf.windows == sar.windows
    assert other.starts == sadf.starts[:4]
    assert other.of("vda") == pytest.approx(sadf.of("vda")[:4], abs=0.01)


@pytest.mark.parametrize(
    ("stamps", "options"),
    [
        ([f"2026-01-05T10:00:{second}0+0100" for second in "012"], {}),
        ([f"01/05/2026 09:00:{second}0 AM" for second in "012"], {"date_order": "mdy"}),
        ([f"Time: 09:00:{second}0 AM" for second in "012"], {}),
        (["", "", ""], {"interval": 10, "time_shift": NINE}),
    ],
)
def test_iostats_first_report_is_since_boot(stamps, options):
    imported = Imported(iostat(*stamps), options)
    assert (imported.starts, imported.dropped) == ([0, 10], {"since_boot": 2})
    assert imported.of("cpu") == [0.2, 0.4]
    assert imported.of("a-very-long-volume-name") == [0.3, 0.6]


def test_iostat_without_times_says_how_to_get_them():
    assert "iostat with -t" in refusal(iostat("", "", "")).detail


def matrix(**series):
    result = [
        {
            "metric": {"job": "shop", "handler": name},
            "values": [[NINE + second, value] for second, value in values.items()],
        }
        for name, values in series.items()
    ]
    data = {"resultType": "matrix", "result": result}
    return json.dumps({"status": "success", "data": data, "warnings": ["partial answer"]})


def test_prometheus_series_are_named_by_the_labels_that_differ():
    text = matrix(a={15: "1", 30: "NaN", 45: "+Inf", 60: "4"}, b={15: "2", 75: "0"})
    assert refusal(text, {"metric": "throughput"}).code == "unit_needed"
    imported = Imported(text, {"metric": "throughput", "unit": "per_second"})
    assert (imported.format, imported.starts) == ("prometheus", [0, 45, 60])
    assert imported.of("a", "throughput") == [1, 4, None]
    assert imported.of("b", "throughput") == [2, None, 0]
    assert (imported.dropped["no_value"], imported.dropped["gap"]) == (2, 30)
    assert imported.warnings == ["prometheus_warning"]


def test_a_prometheus_series_is_mapped_by_a_labels_value():
    column = {"column": "b", "metric": "utilization", "unit": "percent", "station": "cpu"}
    text = matrix(a={15: "1", 30: "1"}, b={15: "20", 30: "30"})
    assert Imported(text, {"columns": [column]}).of("cpu") == [0.2, 0.3]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"status": "error", "error": "parse error"}', "parse error"),
        ('{"data": {"resultType": "vector", "result": []}}', "query_range"),
        ('{"data": {"resultType": "matrix", "result": []}}', "no series"),
        (matrix(a={15: "NaN", 30: "NaN"}), "not a number"),
        (matrix(a={15: "1", 30: None}), "Sample 2 of series 1"),
    ],
)
def test_prometheus_replies_without_values_say_why(text, words):
    assert words in refusal(text, {"metric": "throughput", "unit": "per_second"}).detail

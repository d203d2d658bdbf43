"""Windows, containers, processes, clouds, and sysstat in other forms and languages."""

import json

import pytest

from tests.support.imports import NINE, Imported, recorded, refusal, table


def test_real_monitors_of_one_time_agree():
    sadf, sar, iostat, vmstat = (
        Imported(recorded(name)) for name in ("sadf.json", "sar_z.txt", "iostat.json", "vmstat.txt")
    )
    assert sar.windows == sadf.windows
    assert sar.of("vda") == [0, 0, 0, 0, 0.002]
    assert (vmstat.starts, iostat.starts) == (sadf.starts, sadf.starts[:3])
    assert vmstat.of("cpu") == pytest.approx(sadf.of("cpu"), abs=0.015)
    assert iostat.of("cpu") == pytest.approx(sadf.of("cpu")[:3], abs=0.015)


def test_real_pidstat_agrees_with_its_own_average():
    [station] = Imported(recorded("pidstat.txt")).report.stations
    average = float(recorded("pidstat.txt").split()[-3])
    assert (station.name, station.servers) == ("haproxy", 2)
    assert 200 * station.utilization == pytest.approx(average, abs=0.01)


def test_pidstat_adds_a_commands_processes_and_takes_the_missing_to_be_idle():
    header = "\n# Time UID PID %usr %system %guest %wait %CPU CPU Command\n"
    reports = [[(90, "java"), (70, "java")], [(4, "cron")], [(40, "java")]]
    text = "Linux 6.1 (h) 2026-01-05 _x86_64_ (4 CPU)\n" + "".join(
        header + "".join(f"{NINE + 5 * n} 0 7 {busy} 0 0 0 {busy} 1 {name}\n" for busy, name in own)
        for n, own in enumerate(reports, start=1)
    )
    assert (Imported(text).starts, Imported(text).of("java")) == ([0, 5, 10], [0.4, 0, 0.1])


def test_a_device_that_iostat_leaves_out_was_idle():
    reports = [
        f"2026-01-05T09:00:{n}0+0000\nDevice r/s %util\n" + "sda 1.00 50.00\n" * (n in (0, 2))
        for n in range(5)
    ]
    assert Imported("\n".join(reports)).of("sda") == [0, 0.5, 0, 0]


@pytest.mark.parametrize(
    ("date", "time"),
    [
        ("2026年01月05日", "09时{}分00秒"),
        ("2026년 01월 05일", "09시 {}분 00초"),
        ("2026. 01. 05.", "오전 09:{}:00"),
        ("西元2026年01月05日", "09時{}分00秒"),
        ("Monday 05 January 2026", "09:{}:00  IST"),
    ],
)
def test_sysstat_in_other_languages(date, time):
    banner = f"Linux 5.15.0 (box) \t{date} \t_x86_64_\t(4 CPU)\n\n"
    rows = [("00", "CPU %iowait %idle"), ("10", "all 0.00 80.00"), ("20", "all 0.00 60.00")]
    sar = banner + "".join(f"{time.format(minute)}   {rest}\n" for minute, rest in rows)
    iostat = banner + "".join(
        f"{date} {time.format(minute)}\navg-cpu: %iowait %idle\n 0.00 {idle}\n\n"
        for minute, idle in (("00", "1.00"), ("10", "80.00"), ("20", "60.00"))
    )
    for imported in (Imported(text, time_zone="UTC") for text in (sar, iostat)):
        assert (imported.starts, imported.of("cpu")) == ([0, 600], [0.2, 0.4])


def test_vmstat_without_times_needs_them_given():
    text = " r  b swpd us sy id wa st\n" + "".join(f" 1 0 0 1 1 {n} 10 0\n" for n in (89, 70, 50))
    assert "vmstat with -t" in refusal(text).detail
    imported = Imported(text, {"interval": 5, "time_shift": NINE})
    assert (imported.starts, imported.of("cpu")) == ([0, 5], [0.2, 0.4])


def test_perfmon():
    counters = {
        r"Processor(0)\% Processor Time": 99,
        r"Processor(_Total)\% Processor Time": 40,
        r"PhysicalDisk(0 C:)\% Idle Time": 90,
        r"PhysicalDisk(_Total)\% Idle Time": 95,
        r"Memory\Pages/sec": 12,
        r"Process(w3wp)\% Processor Time": 120,
        r"ASP.NET Applications(__Total__)\Requests/Sec": 6,
        r"Web Service(_Total)\Total Method Requests/sec": 7,
    }
    header = ",".join(
        ["(PDH-CSV 4.0) (Eastern Standard Time)(300)", *(rf"\\A\{c}" for c in counters)]
    )
    text = table(header, [(f"01/05/2026 04:00:{n}0.000", *counters.values()) for n in (1, 2)])
    imported = Imported(text + "\nExiting, please wait...\n", time_zone="Asia/Tokyo")
    assert (imported.starts, imported.classes, imported.of("all", "throughput")) == (
        [0, 10],
        ["all"],
        [7, 7],
    )
    assert {row.name: row.utilization for row in imported.report.stations} == {
        "cpu": 0.4,
        "disk 0 C:": 0.1,
    }
    process = {"column": "*(w3wp)*", "metric": "utilization", "servers": 4}
    assert Imported(text, {"columns": [process]}).of("w3wp") == [0.3, 0.3]


CONTAINERS = {
    "docker": "Mon Jan  5 09:0N:00 UTC 2026\nCONTAINER ID   NAME   CPU %   MEM USAGE / LIMIT\n"
    "0123456789ab   web    120.00%   1GiB / 2GiB\n",
    "docker's json": '2026-01-05T09:0N:00Z {"CPUPerc":"120.00%","MemPerc":"5%","Name":"web"}\n',
    "docker's own format": "2026-01-05T09:0N:00Z,web,120.00%,1GiB / 2GiB\n",
    "kubectl": "--- 2026-01-05 09:0N:00 UTC ---\n"
    "NAME   CPU(cores)   MEMORY(bytes)\nweb   1200m   90Mi\n",
    "kubectl's rows": "2026-01-05T09:0N:00Z web 1200m 90Mi\n",
    "docker's table": "timestamp,name,CPUPerc,MemPerc\n2026-01-05T09:0N:00Z,web,120%,5%\n",
    "kubectl's table": "timestamp,pod,cpu,memory\n2026-01-05T09:0N:00Z,web,1200m,90Mi\n",
    "millicores": "timestamp,pod,cpu_millicores\n2026-01-05T09:0N:00Z,web,1200\n",
}


@pytest.mark.parametrize("kind", CONTAINERS)
def test_containers_count_cores(kind):
    text = "".join(CONTAINERS[kind].replace("0N", f"0{n}") for n in (1, 2, 3))
    assert "Set servers" in refusal(text).detail
    imported = Imported(text, {"servers": 4})
    assert (imported.starts, imported.of("web")) == ([0, 60, 120], [0.3] * 3)


def test_nodes_state_their_own_share():
    text = "NAME CPU(cores) CPU% MEMORY(bytes) MEMORY%\nnode-1 1200m 30% 900Mi 80%\n" * 2
    assert Imported(text, {"interval": 60, "time_shift": NINE}).of("node-1") == [0.3, 0.3]


STAMPS = ["2026-01-05T09:05:00+00:00", "2026-01-05T09:00:00+00:00"]


def test_cloudwatch_times_begin_their_periods():
    metrics = {
        "CPUUtilization": ("Average", 40),
        "RequestCount": ("Sum", 3000),
        "TargetResponseTime": ("Average", 0.2),
    }
    columns = [(name, *own) for name, own in metrics.items()] + [("CPUUtilization", "Maximum", 99)]
    console = table(
        "Id,m1,m2,m3,m4\nStatusCode,Complete,Complete,Complete,Complete\nMessages,,,,",
        [
            ["Full label", *(f"AWS/X Id:i-1 {name} {kind} 300" for name, kind, _ in columns)],
            ["Label", *(name for name, *_ in columns)],
            *([f"2026/01/05 09:0{n}:00", *(value for *_, value in columns)] for n in (0, 5)),
        ],
    )
    statistics = "\n".join(
        json.dumps({"Label": name, "Datapoints": [{"Timestamp": at, kind: value} for at in STAMPS]})
        for name, kind, value in columns
    )
    results = [
        {"Label": n, "Timestamps": STAMPS, "Values": [v, v]} for n, (_, v) in metrics.items()
    ]
    for text in (console, statistics, json.dumps({"MetricDataResults": results})):
        imported = Imported(text)
        assert (imported.starts, imported.stations, imported.of("cpu")) == (
            [0, 300],
            ["cpu"],
            [0.4] * 2,
        )
        assert [(row.throughput, row.response_time) for row in imported.report.classes] == [
            (10, 0.2)
        ]


def test_influxdbs_tables_each_have_their_header():
    def part(tags, *series):
        rows = [("", "", 0, f"2026-01-05T09:0{n}:00Z", *own) for own in series for n in (1, 2)]
        notes = "#datatype,string,long,dateTime:RFC3339,double" + ",string" * (2 + len(tags))
        return table(
            f"{notes}\n,result,table,_time,_value,_field,_measurement,{','.join(tags)}", rows
        )

    cpus = [(60, "usage_idle", "cpu", cpu, host) for cpu in ("cpu-total", "cpu0") for host in "ab"]
    text = part(["cpu", "host"], *cpus) + "\n" + part(["host"], (90, "used_percent", "mem", "a"))
    imported = Imported(text)
    assert (imported.starts, imported.stations, imported.of("a")) == (
        [0, 60],
        ["a", "b"],
        [0.4] * 2,
    )


def counters(*series):
    result = [
        {"metric": labels, "values": [[NINE + 60 * n, str(v)] for n, v in enumerate(values)]}
        for labels, values in series
    ]
    return json.dumps({"data": {"resultType": "matrix", "result": result}})


def test_counters_of_cpu_seconds():
    process = counters(({"__name__": "process_cpu_seconds_total"}, [100, 190, 5, 35]))
    assert refusal(process).proposed_options["files"][0]["columns"][0]["servers"] == 2
    assert Imported(process, {"servers": 2, "station": "web"}).of("web") == [0.75, 0.25]
    modes = {"idle": 30, "iowait": 6, "user": 24}
    node = counters(
        *(
            ({"__name__": "node_cpu_seconds_total", "cpu": cpu, "mode": mode}, [0, gain, 2 * gain])
            for cpu in "01"
            for mode, gain in modes.items()
        )
    )
    assert [(s.utilization, s.servers) for s in Imported(node).report.stations] == [(0.4, 2)]


def test_a_pod_is_no_station_beside_its_containers():
    gains = {"": 45, "POD": 0, "app": 30, "proxy": 15}
    labels = {"__name__": "container_cpu_usage_seconds_total", "pod": "web"}
    pod = counters(*((labels | {"container": c}, [0, n, 2 * n]) for c, n in gains.items()))
    stations = Imported(pod, {"servers": 1}).report.stations
    assert {each.name: each.utilization for each in stations} == {"app": 0.5, "proxy": 0.25}


def test_prometheus_quantiles_and_failures_are_no_classes():
    quantiles = counters(*(({"route": "a", "quantile": q}, [1, 1]) for q in ("0.5", "0.75")))
    imported = Imported(quantiles, {"metric": "response_time", "unit": "s", "class": "a"})
    assert (imported.of("a", "response_time"), imported.of("a", "response_time_p50")) == (
        [None] * 2,
        [1, 1],
    )
    codes = counters(*(({"code": code}, [3, 3]) for code in ("200", "500")))
    assert len(Imported(codes, {"metric": "throughput", "unit": "per_second"}).classes) == 1

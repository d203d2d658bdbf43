"""The JSON of `sadf -j`, `iostat -o JSON` and `mpstat -o JSON`."""

import re
from typing import Any

import numpy as np

from queuecast.formats.common.input_file import InputFile
from queuecast.formats.common.json_text import documents_in, is_json_with, laid_out_as
from queuecast.formats.common.report_times import times_of_reports
from queuecast.formats.common.sysstat import Recording
from queuecast.formats.common.sysstat_times import TIME_OF_DAY
from queuecast.formats.windows.intervals import usual
from queuecast.formats.windows.time_series import TimeSeries


def detect(file: InputFile) -> bool:
    return is_json_with(file, "sysstat") and '"hosts"' in file.text.opening


def read(file: InputFile) -> list[TimeSeries]:
    recording = Recording(file)
    lengths: list[float] = []
    is_first: list[bool] = []
    is_since_boot: list[bool] = []
    with laid_out_as("sysstat's JSON"):
        for host in (host for each in documents_in(file.text) for host in each["sysstat"]["hosts"]):
            date = host.get("date") or host.get("file-date")
            recording.took_banner(1, f"Linux - (-) {date} ({host.get('number-of-cpus')} CPU)")
            calendar = None
            for number, report in enumerate(filter(None, host["statistics"])):
                stamp = report.get("timestamp", "")
                lengths.append(float(stamp["interval"]) if isinstance(stamp, dict) else np.nan)
                if isinstance(stamp, dict):
                    is_utc = stamp.get("utc") or stamp.get("tz") == "UTC"
                    stamp = f"{stamp['date']} {stamp['time']}{'Z' if is_utc else ''}"
                elif found := TIME_OF_DAY.fullmatch(str(stamp)):
                    calendar = calendar or recording.new_calendar()
                    stamp = np.datetime64(int(calendar.wall_time(found)), "s")
                recording.note_stamp(len(lengths), str(stamp), str(host.get("nodename", "")))
                is_first.append(number == 0)
                is_since_boot.append(
                    number == 0 and np.isnan(lengths[-1]) and "cpu-load" not in report
                )
                _add(recording, len(lengths), report, str(host.get("nodename", "")))
    recording.require_samples()
    ends = times_of_reports(file, recording.stamps, "Run iostat with -t")
    distances = np.diff(ends, prepend=ends[0])
    distances[is_first] = usual(distances[distances > 0]) if distances.any() else 0
    recording.drop_since_boot(np.array(is_since_boot))
    seconds = np.where(np.isnan(lengths), distances, lengths) * ~np.array(is_since_boot)
    return recording.time_series(ends - seconds, ends)


def _add(recording: Recording, number: int, report: dict[str, Any], host: str) -> None:
    processors = report.get("cpu-load") or report.get("cpu-load-all") or [report.get("avg-cpu")]
    if "disk" in report:
        recording.note_devices()
    for entry in filter(None, [*processors, *report.get("disk", ())]):
        names = {"cpu": "cpu", "idle": "%idle", "iowait": "%iowait", "diskdevice": "dev"}
        names |= {"util": "%util", "utilpercent": "%util"}
        known = {
            names[k]: str(v) for key, v in entry.items() if (k := re.sub("[-_]", "", key)) in names
        }
        recording.add(number, "\n", list(known), list(known.values()), host)

"""The formats of measurement files, one module a tool.

A new format takes a module with `detect` and `read`, a line in `READERS`, and a name in `Format`.
"""

from typing import Protocol

from queuecast.formats.common.input_file import InputFile
from queuecast.formats.notes import unknown_format
from queuecast.formats.readers import (
    aws_elb,
    cloudwatch,
    containers,
    envoy,
    gatling,
    haproxy,
    iis,
    influxdb,
    iostat,
    jmeter,
    jmeter_summary,
    jmeter_xml,
    json_lines,
    k6,
    k6_json,
    k6_summary,
    locust,
    locust_stats,
    perfmon,
    pidstat,
    plain,
    prometheus,
    sadf,
    sar,
    sysstat_json,
    vmstat,
    web_server,
    wrk,
)
from queuecast.formats.windows.time_series import TimeSeries
from queuecast.registry.imports.options import Format


class Reader(Protocol):
    def detect(self, file: InputFile) -> bool: ...
    def read(self, file: InputFile) -> list[TimeSeries]: ...


# The first to detect a file reads it.
_OF_TEXT: dict[Format, Reader] = {
    "prometheus": prometheus,
    "sysstat_json": sysstat_json,
    "cloudwatch": cloudwatch,
    "k6_summary": k6_summary,
    "k6_json": k6_json,
    "jmeter_xml": jmeter_xml,
    "gatling": gatling,
    "wrk": wrk,
    "perfmon": perfmon,
    "influxdb": influxdb,
    "sadf": sadf,
    "pidstat": pidstat,
    "iostat": iostat,
    "vmstat": vmstat,
    "sar": sar,
    "docker_stats": containers,
    "kubectl_top": containers,
    "json_lines": json_lines,
    "iis": iis,
    "aws_elb": aws_elb,
    "envoy": envoy,
    "haproxy": haproxy,
    "nginx": web_server,
    "apache": web_server,
}
# These ask for `file.table`, which refuses a file that is none.
_OF_TABLES: dict[Format, Reader] = {
    "table": plain,
    "requests": plain,
    "grafana": plain,
    "steps": plain,
    "k6": k6,
    "locust": locust,
    "locust_stats": locust_stats,
    "jmeter_summary": jmeter_summary,
    "jmeter": jmeter,
}
READERS = _OF_TEXT | _OF_TABLES


def detect_format(file: InputFile) -> Format:
    if file.options.log_format:
        return "nginx"
    for name, reader in _OF_TEXT.items():
        if reader.detect(file):
            return name
    start = file.text.opening.lstrip()
    if start.startswith("<"):
        raise unknown_format("It is XML or HTML, but not JMeter's results.")
    if start.startswith(("{", "[[", "[\n")):
        raise unknown_format(
            "It is JSON, but not of Prometheus's query_range, k6, sysstat or CloudWatch, nor a log "
            "with one object on each line."
        )
    if " HTTP/" in start.partition("\n")[0] and not plain.detect(file):
        raise unknown_format("It looks like an access log in a layout of its own. Set log_format.")
    return next((name for name, reader in _OF_TABLES.items() if reader.detect(file)), "table")

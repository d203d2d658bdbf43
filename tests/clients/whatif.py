"""The disk what-if, through a client that openapi-python-client generated."""

import json
import sys

from queuecast_client import Client, models
from queuecast_client.api.comparisons import get_whatif_comparison
from queuecast_client.api.models import create_model_version
from queuecast_client.api.whatifs import create_whatif

NAME = "orders-db-from-python"

client = Client(base_url=sys.argv[1], raise_on_unexpected_status=True)
spec = models.Network(
    kind="queueing_network",
    stations=[models.Station(name=name) for name in ("cpu", "disk1", "disk2")],
    classes=[
        models.WorkClass.from_dict({"name": name, "population": users, "demands": demands})
        for name, users, demands in [
            ("query", 3, {"cpu": 0.105, "disk1": 0.18}),
            ("update", 1, {"cpu": 0.375, "disk1": 0.48, "disk2": 0.24}),
        ]
    ],
)
stored = create_model_version.sync(NAME, client=client, body=models.NewModelVersion(spec=spec))
again = create_model_version.sync(
    NAME, client=client, body=models.NewModelVersion(spec=stored.spec)
)
assert again.version == stored.version, "a returned document, sent back, is the same model"

move = models.MoveDemand(op="move_demand", class_="query", from_="disk1", to="disk2")
request = models.WhatIfRequest(
    model=NAME, scenarios=[models.Scenario(name="moved", changes=[move])]
)
job = create_whatif.sync(client=client, body=request, wait=60)
assert isinstance(job.result.baseline, models.NetworkResult)

rows = get_whatif_comparison.sync(job.id, client=client).items
[row] = [row for row in rows if (row.class_, row.metric) == ("update", "response_time")]
print(json.dumps([row.baseline, row.value]))

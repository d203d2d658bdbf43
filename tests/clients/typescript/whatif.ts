// The disk what-if, through types generated from openapi.yaml.
import createClient from "openapi-fetch";
import type { components, paths } from "./queuecast.js";

const api = createClient<paths>({ baseUrl: process.argv[2] });
const name = "orders-db-from-typescript";

const spec: components["schemas"]["Network"] = {
  kind: "queueing_network",
  stations: [{ name: "cpu" }, { name: "disk1" }, { name: "disk2" }],
  classes: [
    { name: "query", population: 3, demands: { cpu: 0.105, disk1: 0.18 } },
    { name: "update", population: 1, demands: { cpu: 0.375, disk1: 0.48, disk2: 0.24 } },
  ],
};
await api.POST("/v1/models/{name}/versions", { params: { path: { name } }, body: { spec } });

const { data: job, error } = await api.POST("/v1/whatifs", {
  params: { query: { wait: 60 } },
  body: {
    model: name,
    scenarios: [
      { name: "moved", changes: [{ op: "move_demand", class: "query", from: "disk1", to: "disk2" }] },
    ],
  },
});
if (error) throw new Error(error.detail);

const solutions = [job.result?.baseline, job.result?.scenarios[0].result];
const times = solutions.map((solution) =>
  solution?.kind === "queueing_network" ? solution.classes[1].response_time : null,
);
console.log(JSON.stringify(times));

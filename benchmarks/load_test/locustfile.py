"""Users who think and browse, in steps by the clock. STEPS is JSON: [[end time, users], ...]."""

import json
import os
import random
import time

from locust import FastHttpUser, LoadTestShape, task

MEAN_THINK_SECONDS = 0.5
STEPS = json.loads(os.environ["STEPS"])


class Shopper(FastHttpUser):
    def wait_time(self):
        return random.expovariate(1 / MEAN_THINK_SECONDS)

    def on_start(self):
        self.wait()  # or a step's new users would all arrive at once

    @task
    def browse(self):
        self.client.get("/browse", name="browse")


class Steps(LoadTestShape):
    def tick(self):
        users = next((users for end, users in STEPS if time.time() < end), None)
        return users and (users, 100)

"""The app in a process of its own, as a user starts it. BEAMVOID_COMMAND names an installed one to use instead."""

import http.client
import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import quote, urlsplit


class App:
    def __init__(self, address):
        self.address, self.port, self.token = address, urlsplit(address).port, address.rpartition("=")[2]

    def send(self, path, body=None, **headers):
        """With the token, unless `Authorization` is given."""
        headers = {"Authorization": f"Bearer {self.token}"} | {k.replace("_", "-"): v for k, v in headers.items()}
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=600)
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    def do(self, command, status=200, **values):
        response = self.send(f"/api/do/{command}", json.dumps(values))
        assert response.status == status, response.body
        return json.loads(response.body)

    def version(self):
        self.do("check")
        return json.loads(self.send("/api/state").body)["version"]

    def upload(self, name, content):
        return self.send(f"/api/upload?name={quote(name)}", content)


@contextmanager
def served(folder, *arguments):
    installed = os.environ.get("BEAMVOID_COMMAND")
    command = [installed] if installed else [sys.executable, "-m", "beamvoid.plugin"]
    command += ["app", *map(str, arguments), "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield App(process.stdout.readline().strip())
        finally:
            process.terminate()


def chromium(driver):
    """None if there is none. It has WebGL, drawn by the processor."""
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    options = ["--disable-background-networking", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
    options.append("--disable-gpu-compositing")  # Or else every frame of the page is drawn as slowly as the 3D view.
    return program and driver.chromium.launch(executable_path=program, chromium_sandbox=not as_root, args=options)

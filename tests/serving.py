"""The service in a process of its own, on a free port of the loopback address."""

import http.client
import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from typing import NamedTuple

import psutil

PATIENCE = 280  # seconds, within which kernels can be compiled


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    text: str

    @property
    def json(self):
        return json.loads(self.text)


class Service:
    def __init__(self, process, port):
        self.process, self.port = process, port
        self.url = f"http://127.0.0.1:{port}"

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def call(self, method, path="/", body=None, **headers):
        connection = self.connect()
        content = body if body is None or isinstance(body, bytes) else json.dumps(body)
        try:
            connection.request(method, path, content, headers)
            reply = connection.getresponse()
            return Reply(reply.status, reply.headers, reply.read().decode(errors="replace"))
        finally:
            connection.close()

    def workers(self):
        children = psutil.Process(self.process.pid).children()
        return [child for child in children if "spawn_main" in " ".join(child.cmdline())]

    def wait_until_healthy(self):
        wait_until(lambda: self.call("GET", "/health").status == 200)


def wait_until(holds):
    give_up = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < give_up
        time.sleep(0.05)


@contextmanager
def serving(*words, cwd, port=0, command=(sys.executable, "-m", "fairvrp_kit"), **variables):
    pipes = {"stdout": subprocess.PIPE, "text": True}
    words = "task=serve", f"port={port}", *map(str, words)
    with subprocess.Popen([*command, *words], cwd=cwd, env=os.environ | variables, **pipes) as process:
        try:
            address = next(filter(None, (re.search(r"127\.0\.0\.1:(\d+)/", line) for line in process.stdout)))
            yield Service(process, int(address[1]))
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(30)
            process.kill()


def paste_drivers(page, rows):
    """Into the desk's table, as from a spreadsheet."""
    paste = """text => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", text);
        const event = new ClipboardEvent("paste", {clipboardData, bubbles: true});
        document.querySelector(".roster [name=name]").dispatchEvent(event);
    }"""
    page.click(".tabs >> text=Drivers")
    page.evaluate(paste, "\n".join(map("\t".join, rows)))

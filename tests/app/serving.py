"""A real ``wsam app`` on loopback, and ways to talk to it."""

import base64
import http.client
import json
import os
import random
import shutil
import signal
import subprocess
import sys
from urllib.parse import urlsplit

from tests.support import ROOT

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PARTIES = "Party,Votes\nOak,60\nElm,30\nAsh,10\nTotal,100\n"
SEATS = "Seat,Weight,Holder\nMayor,10,Oak\nFinance,6,Oak\nAudit,4,Oak\nParks,2,Elm\n"
COUNCIL = {"parties.csv": PARTIES, "seats.csv": SEATS}


def hard_election():
    """JSON that no search proves in a minute."""
    lots = random.Random(1)
    weights = [lots.randrange(10**11, 10**12) for _ in range(70)]
    return json.dumps({"votes": [1] * 12, "weights": weights})


def upload(files, **more):
    encoded = {
        name: text.encode() if isinstance(text, str) else text for name, text in files.items()
    }
    entries = [{"name": n, "data": base64.b64encode(data).decode()} for n, data in encoded.items()]
    return {"files": entries, **more}


class Server:
    def __init__(self, *arguments, browser=None, **options):
        self.process = subprocess.Popen(
            [
                sys.executable,
                "-m",
                "wsam_opt",
                "app",
                *arguments,
                *["--no-browser"] * (not browser),
            ],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONPATH": str(ROOT), "BROWSER": browser or ""},
            **options,
        )
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.process.communicate()[1]
        self.port, self.path = urlsplit(self.address).port, urlsplit(self.address).path

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
        try:
            self.complaints = self.process.communicate(timeout=30)[1]
        finally:
            self.process.kill()

    def send(self, path, body=None, **headers):
        """The reply, with its ``body`` read."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request("GET" if body is None else "POST", path, body, headers)
        reply = connection.getresponse()
        reply.body = reply.read()
        connection.close()
        return reply

    def post(self, name, request):
        return self.send(f"{self.path}api/{name}", json.dumps(request))

    def ask(self, name, request):
        reply = self.post(name, request)
        assert reply.status == 200, reply.body
        return json.loads(reply.body)

    def refusal(self, name, request):
        reply = self.post(name, request)
        assert reply.status == 422, reply.body
        return json.loads(reply.body)["error"]

    def until(self, search, ready=lambda standing: standing["done"]):
        for _ in range(400):
            if ready(standing := self.ask("follow", search)):
                return standing
        raise AssertionError(standing)

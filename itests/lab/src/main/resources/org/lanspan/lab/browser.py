"""Drives headless Chromium by the DevTools protocol, over a pipe.

browser.py PROFILE_FOLDER
    Reads a JSON array [method, parameters] on each line, and prints the result on one line.
    The method "complaints" gives what the page has logged or thrown, and the dialogs it opened.
"""

import json
import os
import subprocess
import sys

FLAGS = """--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run
    --disable-background-networking --disable-component-update --disable-sync --no-proxy-server
    --hide-scrollbars""".split()
COMPLAINTS = ("Log.entryAdded", "Runtime.exceptionThrown", "Page.javascriptDialogOpening")


class Chromium:
    def __init__(self, profile):
        flags = FLAGS + [f"--user-data-dir={profile}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        # It reads descriptor 3 and writes 4, and exits when they close.
        script = 'exec chromium "$@" 3<&0 4>&1 </dev/null >&2'
        self.process = subprocess.Popen(
            ["sh", "-c", script, "sh", *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            env=dict(os.environ, HOME=profile, TMPDIR=profile),
        )
        self.unread, self.serial, self.session, self.complaints = b"", 0, {}, []
        target = self.call("Target.createTarget", {"url": "about:blank"})
        self.session = self.call("Target.attachToTarget", {**target, "flatten": True})
        for domain in ("Page", "Log", "Runtime"):
            self.call(f"{domain}.enable", {})

    def call(self, method, parameters):
        self.serial += 1
        command = {"id": self.serial, "method": method, "params": parameters, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        while (message := self.receive()).get("id") != self.serial:
            if message.get("method") in COMPLAINTS:
                self.complaints.append(json.dumps(message["params"]))
        assert "result" in message, message
        return message["result"]

    def receive(self):
        while b"\0" not in self.unread:
            more = self.process.stdout.read(1 << 16)
            assert more, "Chromium has ended"
            self.unread += more
        message, self.unread = self.unread.split(b"\0", 1)
        return json.loads(message)


chromium = Chromium(sys.argv[1])
for line in sys.stdin:
    method, parameters = json.loads(line)
    result = {"all": chromium.complaints} if method == "complaints" else chromium.call(method, parameters)
    print(json.dumps(result), flush=True)

"""A small client of the language server protocol, for one file of one crate."""

import json
import queue
import subprocess
import threading

TIMEOUT_SECONDS = 600
CONTENT_MODIFIED = -32801


class Server:
    def __init__(self, command, root, options):
        self.process = subprocess.Popen(
            command, cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.messages = queue.Queue()
        self.last_id = 0
        threading.Thread(target=self._read, daemon=True).start()
        capabilities = {
            "experimental": {"serverStatusNotification": True},
            "textDocument": {"hover": {"contentFormat": ["markdown"]}},
        }
        self.request(
            "initialize",
            {"rootUri": root.as_uri(), "capabilities": capabilities, "initializationOptions": options},
        )
        self.notify("initialized", {})

    def wait_until_loaded(self):
        while True:
            message = self._next()
            if message.get("method") == "experimental/serverStatus" and message["params"]["quiescent"]:
                return

    def notify(self, method, params):
        self._send({"method": method, "params": params})

    def request(self, method, params):
        """The result, or None if the server refuses."""
        self.last_id += 1
        self._send({"id": self.last_id, "method": method, "params": params})
        while True:
            message = self._next()
            if message.get("id") != self.last_id or "method" in message:
                continue
            if message.get("error", {}).get("code") == CONTENT_MODIFIED:
                return self.request(method, params)
            if "error" in message:
                print(f"{method}: {message['error']['message']}")
            return message.get("result")

    def stop(self):
        self.process.terminate()
        self.process.wait()

    def _send(self, message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _next(self):
        message = self.messages.get(timeout=TIMEOUT_SECONDS)
        if message is None:
            raise RuntimeError("the server has ended")
        if "method" in message and "id" in message:
            self._send({"id": message["id"], "result": None})
        return message

    def _read(self):
        length = 0
        for header in self.process.stdout:
            if header.lower().startswith(b"content-length:"):
                length = int(header.split(b":")[1])
            elif not header.strip():
                self.messages.put(json.loads(self.process.stdout.read(length)))
        self.messages.put(None)

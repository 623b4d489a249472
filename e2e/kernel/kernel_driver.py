"""A thin layer over jupyter_client for the kernel tests."""

import time
import uuid
from dataclasses import dataclass

from jupyter_client import KernelManager
from jupyter_kernel_test.msgspec_v5 import validate_message

# Only ever reached by a failing test.
TIMEOUT = 120


@dataclass
class Answer:
    """The reply to a request, and all that was published on its behalf."""

    reply: dict
    published: list

    def of(self, kind):
        return [message["content"] for message in self.published if message["msg_type"] == kind]

    def stream(self, name="stdout"):
        return "".join(content["text"] for content in self.of("stream") if content["name"] == name)

    @property
    def kinds(self):
        return [message["msg_type"] for message in self.published]

    @property
    def result(self):
        assert self.reply["status"] == "ok", self.reply
        (result,) = self.of("execute_result")
        return result["data"]

    @property
    def text(self):
        return self.result["text/plain"]

    @property
    def report(self):
        assert self.reply["status"] == "error", self.reply
        return "\n".join(self.reply["traceback"])


class Client:
    """A client with a session of its own."""

    def __init__(self, manager):
        self.manager = manager
        session = manager.session.clone()
        session.session = str(uuid.uuid4())
        self.channels = manager.client(session=session)
        self.channels.start_channels(hb=False)
        self.session = session
        self.unread = []
        self.welcome = self.channels.get_iopub_msg(timeout=TIMEOUT)

    def close(self):
        self.channels.stop_channels()

    def send(self, kind, content=None, channel="shell", metadata=None):
        message = self.session.msg(kind, content or {}, metadata=metadata)
        getattr(self.channels, f"{channel}_channel").send(message)
        return message["msg_id"]

    def start(self, code, **options):
        return self.channels.execute(code, **options)

    def next_published(self, parent):
        for i, message in enumerate(self.unread):
            if message["parent_header"].get("msg_id") == parent:
                return self.unread.pop(i)
        while True:
            message = self.channels.get_iopub_msg(timeout=TIMEOUT)
            if message["parent_header"].get("msg_id") == parent:
                return message
            self.unread.append(message)

    def until(self, parent, kind):
        """Reads a request's messages up to the first of a kind, which must come before idle."""
        while (message := self.next_published(parent))["msg_type"] != kind:
            assert message["content"].get("execution_state") != "idle", f"no {kind} was published"
        return message

    def published(self, parent):
        messages = [self.next_published(parent)]
        while messages[-1]["content"].get("execution_state") != "idle":
            messages.append(self.next_published(parent))
        return messages

    def finish(self, parent, channel="shell"):
        published = self.published(parent)
        reply = getattr(self.channels, f"get_{channel}_msg")(timeout=TIMEOUT)
        assert reply["parent_header"]["msg_id"] == parent
        # The schema predates "aborted", which ipykernel sends too.
        if reply["content"]["status"] != "aborted" and reply["msg_type"] != "debug_reply":
            validate_message(reply)
        return Answer(reply["content"], published)

    def ask(self, kind, content=None, channel="shell", metadata=None):
        return self.finish(self.send(kind, content, channel, metadata), channel)

    def run(self, code, **options):
        return self.finish(self.start(code, **options))


class Kernel:
    """A running kernel and its clients."""

    def __init__(self, directory, transport="tcp", **launch):
        self.directory = directory
        self.log = directory / "kernel.log"
        self.manager = KernelManager(kernel_name="binlab", transport=transport)
        if transport == "ipc":
            self.manager.ip = "kernel"
        self.stderr = self.log.open("w")
        self.manager.start_kernel(cwd=str(directory), stderr=self.stderr, **launch)
        self.clients = []

    @property
    def process(self):
        return self.manager.provisioner.process

    def connect(self):
        self.clients.append(Client(self.manager))
        return self.clients[-1]

    def address(self, channel):
        return self.manager.ip, getattr(self.manager, f"{channel}_port")

    def close(self):
        for client in self.clients:
            client.close()
        self.manager.shutdown_kernel(now=True)
        self.stderr.close()


def eventually(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)

"""A real mail server on loopback, which keeps what it is given."""

import asyncio
import socket
from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller


class Inbox:
    def __init__(self):
        self.mails, self.recipients, self.port = [], [], None
        self.refuses, self.hangs_up_on, self.keeps_waiting = set(), set(), set()
        self.one_for_each_connection = False

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refuses:
            return "550 No such <b>mailbox</b>"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        """The mail is delivered before the sender hears so."""
        self.mails.append(message_from_bytes(envelope.content, policy=policy.default))
        self.recipients += envelope.rcpt_tos
        while self.keeps_waiting.intersection(envelope.rcpt_tos):
            await asyncio.sleep(0.05)
        if self.hangs_up_on.intersection(envelope.rcpt_tos):
            server.transport.abort()
        elif self.one_for_each_connection:
            asyncio.get_running_loop().call_soon(server.transport.close)
        return "250 OK"


@contextmanager
def mail_server(**options):
    inbox = Inbox()
    with socket.create_server(("127.0.0.1", 0)) as free:
        inbox.port = free.getsockname()[1]
    controller = Controller(inbox, "127.0.0.1", inbox.port, server_hostname="localhost", ready_timeout=60, **options)
    controller.start()
    try:
        yield inbox
    finally:
        controller.stop()

"""Django's mail settings, from the environment."""

from dataclasses import dataclass
from email.utils import parseaddr

from routing.engine.errors import InputError
from tdtsp_web import environment as env

_PORTS = {"starttls": 587, "tls": 465, "none": 25}


@dataclass(frozen=True)
class MailServer:
    host: str
    """Empty if there is none."""
    port: int
    security: str
    user: str
    password: str
    sender: str


def mail_server() -> MailServer:
    host, security = env.text("TDTSP_MAIL_HOST"), env.text("TDTSP_MAIL_SECURITY", "starttls").lower()
    if security not in _PORTS:
        raise InputError(f"TDTSP_MAIL_SECURITY must be starttls, tls or none, not {security!r}.")
    sender = env.text("TDTSP_MAIL_FROM")
    if host and ("@" not in parseaddr(sender)[1] or not sender.isprintable()):
        raise InputError("With TDTSP_MAIL_HOST, TDTSP_MAIL_FROM must look like Firm <deliveries@example.com>.")
    if host and not env.public_url():
        raise InputError("With TDTSP_MAIL_HOST, set TDTSP_PUBLIC_URL to the address at which customers reach tdtsp.")
    if (port := env.count("TDTSP_MAIL_PORT", _PORTS[security])) > 65535:
        raise InputError(f"TDTSP_MAIL_PORT must be at most 65535, not {port}.")
    return MailServer(host, port, security, env.text("TDTSP_MAIL_USER"), env.text("TDTSP_MAIL_PASSWORD"), sender)

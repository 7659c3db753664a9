import re
import socket

import pytest
from aiosmtpd.smtp import AuthResult

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.jobs import cancel, retry, wait_for
from routing.models import Job
from routing.services.tracking.addresses import address_in, mail_columns
from tdtsp_web.environment import needs_sign_in
from tdtsp_web.mail import mail_server as configured_server
from tests.day.planner import Planner
from tests.driving.street import DATE, Clock, Phone, street_day
from tests.factories import make_list, make_run
from tests.pages.reading import text_of, url
from tests.tracking.smtp import mail_server

pytestmark = pytest.mark.usefixtures("clock")

A, B, C = (f"{key}@shops.example" for key in "abc")


def send_through(settings, port, **options):
    settings.SENDS_MAIL = True
    settings.MAILERS = {"default": {"OPTIONS": {"host": "127.0.0.1", "port": port, "timeout": 60, **options}}}


@pytest.fixture
def inbox(settings):
    with mail_server() as running:
        send_through(settings, running.port)
        settings.DEFAULT_FROM_EMAIL, settings.PUBLIC_URL = "Bäckerei <tours@firm.example>", "https://firm.example"
        yield running


@pytest.fixture
def planner():
    cells = {"a": A, "b": B, "c": C, "d": "ask at the door"}
    return Planner(street_day("abcde", **{key: {"extra": {"E-Mail": cell}} for key, cell in cells.items()}))


def ask(planner):
    job = planner.call("post", "mail", {"version": planner.call("get", "mail")["version"]}, 202)
    return Job.objects.get(pk=job["id"])


def send(planner):
    wait_for(ask(planner))


def states(planner):
    return {each["id"]: each["state"] for each in planner.call("get", "mail")["recipients"] if each["address"]}


def page(planner):
    return text_of(planner.client.get(url("customer-links", planner.day)))


def test_nothing_is_sent_without_a_server(planner):
    assert "No mail server is configured" in page(planner)
    assert "No mail server" in planner.call("post", "mail", {"version": ""}, 400)["detail"]


def test_each_customer_gets_what_the_preview_showed_and_only_once(inbox, planner, client):
    preview, text = planner.call("get", "mail"), page(planner)
    assert "Send 3 e-mails" in text and "“ask at the door” is not one" in text and "has no e-mail address" in text
    assert not Job.objects.filter(kind="mail").exists()
    for _ in range(2):
        response = client.post(url("customer-links", planner.day), {"version": preview["version"]}, follow=True)
    assert "nothing was sent" in text_of(response)
    wait_for(Job.objects.get(kind="mail"))
    assert inbox.recipients == [A, B, C] and set(states(planner).values()) == {"sent"}
    first, body = inbox.mails[0], inbox.mails[0].get_content().replace("\r\n", "\n")
    assert (first["From"], first["Subject"]) == ("Bäckerei <tours@firm.example>", "Your delivery on Tuesday 4 March")
    assert body == preview["example"]["body"] and "between 08:00 and 08:20" in body
    path = re.search(r"https://firm.example(\S+)", inbox.mails[1].get_content())[1]
    assert "Reference: b" in text_of(client.get(path))

    planner.edit("a", extra={"E-Mail": "new@shops.example"})
    planner.edit("d", extra={"E-Mail": "d@shops.example"})
    send(planner)
    assert inbox.recipients == [A, B, C, "d@shops.example"]


def test_a_preview_that_is_out_of_date_sends_nothing(inbox, planner):
    version = planner.call("get", "mail")["version"]
    planner.edit("a", extra={"E-Mail": "new@shops.example"})
    assert "changed since that preview" in planner.call("post", "mail", {"version": version}, 400)["detail"]
    assert not Job.objects.filter(kind="mail").exists()


def test_an_order_that_changes_while_its_mail_waits_gets_none(inbox, planner):
    job = ask(planner)
    Phone(planner.day).tap("07:10", "done", "a")
    planner.call("post", "cancel", {"id": "b"})
    planner.edit("c", extra={"E-Mail": "new@shops.example"})
    wait_for(job)
    assert inbox.recipients == [] and "The order is cancelled" in page(planner)
    send(planner)
    assert inbox.recipients == ["new@shops.example"]


def test_a_refusal_is_shown_and_can_be_tried_again_but_a_mail_in_doubt_cannot(inbox, planner):
    inbox.refuses, inbox.hangs_up_on = {A}, {B}
    send(planner)
    assert states(planner) == {"a": "failed", "b": "unknown", "c": "sent"}
    assert "550 No such <b>mailbox</b>" in page(planner) and "may have gone out" in page(planner)
    inbox.refuses = inbox.hangs_up_on = set()
    send(planner)
    assert inbox.recipients == [B, C, A]


def test_a_server_that_hangs_up_between_mails_loses_none(inbox, planner):
    inbox.one_for_each_connection = True
    send(planner)
    assert inbox.recipients == [A, B, C] and set(states(planner).values()) == {"sent"}


def test_a_server_that_is_down_fails_the_job_and_leaves_all_to_send(inbox, planner, settings):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        send_through(settings, deaf.getsockname()[1])
        wait_for(failed := ask(planner))
    assert "could not be used" in page(planner) and "Send 3 e-mails" in page(planner)
    send_through(settings, inbox.port)
    send(planner)
    assert retry(failed)
    wait_for(failed)
    assert inbox.recipients == [A, B, C]


def test_it_signs_in_and_never_falls_back_to_plain_text(inbox, planner, settings):
    def check(server, session, envelope, mechanism, login):
        return AuthResult(success=(login.login, login.password) == (b"firm", b"right"), handled=False)

    with mail_server(authenticator=check, auth_require_tls=False) as guarded:
        for password, tls, words in (("wrong", False, "535"), ("right", True, "STARTTLS"), ("right", False, "Sent 3")):
            assert guarded.recipients == []
            send_through(settings, guarded.port, username="firm", password=password, use_tls=tls)
            send(planner)
            assert words in page(planner).replace("Sent3", "Sent 3")
    assert guarded.recipients == [A, B, C]


def test_a_job_that_was_cancelled_or_has_waited_an_hour_sends_nothing(inbox, planner):
    cancel(ask(planner))
    job = ask(planner)
    Clock.set("08:01")
    wait_for(job)
    assert inbox.recipients == [] and "waited for over an hour" in page(planner)


def test_the_lists_words_stay_out_of_the_headers(inbox):
    words = "Zoë & =?utf-8?q?x?= {{ 6*7 }}\r\nBcc: other@shops.example"
    order = Place(words, words, lat=51.5, lon=0, extra={"email": "Zoë <zoe@bücher.example>"})
    day = make_list(name=words[:20], places=[order], day=DATE)
    make_run(day)
    send(Planner(day))
    (mail,) = inbox.mails
    assert inbox.recipients == ["zoe@xn--bcher-kva.example"] and "Zo" not in str(mail.items())
    assert " ".join(words.split()) in mail.get_content() and "from modelled traffic" in mail.get_content()


@pytest.mark.parametrize(
    "cell", ["", "a@b", f"{A}; {B}", f"{A}\nBcc: {B}", f"{A} <{B}>", '"a b"@x.example', "=?utf-8?q?a?=@x.example"]
)
def test_a_cell_that_is_not_one_plain_address_is_not_used(cell):
    assert address_in(cell) == ""


def test_the_customers_own_column_comes_first():
    extra = {"Driver email": A, "Billing e-mail": B, "Email": C, "Email opt-in": "yes", "Note": "ring @ 9"}
    assert mail_columns([Place("a", extra=extra)]) == ["Email", "Billing e-mail"]


def test_a_server_needs_a_sender_and_a_public_address_which_turns_sign_in_on(monkeypatch):
    monkeypatch.setenv("TDTSP_MAIL_HOST", "127.0.0.1")
    for name, wrong, right in (("MAIL_FROM", "Firm", "Firm <a@x.example>"), ("PUBLIC_URL", "x", "https://x.example/")):
        for value in ("", wrong):
            monkeypatch.setenv(f"TDTSP_{name}", value)
            with pytest.raises(InputError, match=name):
                configured_server()
        monkeypatch.setenv(f"TDTSP_{name}", right)
    assert configured_server().port == 587 and needs_sign_in()

import datetime
from dataclasses import replace

from routing.traffic.demo import CITIES
from tests.browser.setup import Api, places_csv
from tests.stack import Stack, is_running, kill, wait_for
from tests.tracking.smtp import mail_server


def test_a_worker_that_is_killed_while_sending_gives_nobody_two_mails(tmp_path):
    addresses = [f"shop{k}@shops.example" for k in range(5)]
    sites = CITIES["london"].sites(5)[1:]
    orders = [replace(site, extra={"Email": address}) for site, address in zip(sites, addresses, strict=True)]
    mail = {"TDTSP_MAIL_HOST": "127.0.0.1", "TDTSP_MAIL_SECURITY": "none", "TDTSP_MAIL_FROM": "tours@firm.example"}
    with (
        mail_server() as inbox,
        Stack(tmp_path, TDTSP_PUBLIC_URL="http://localhost", TDTSP_MAIL_PORT=inbox.port, **mail) as install,
    ):
        api, date = Api(install.wait_until_healthy().url), datetime.date.today() + datetime.timedelta(days=2)
        day = api.upload(f"/cities/{api.city('Mail', sites=5)['id']}/lists", "a.csv", places_csv(orders), date=date)
        api.solved_run(day, method="manual", order=[order.id for order in orders])
        path = f"/lists/{day['id']}/mail"

        inbox.keeps_waiting = {addresses[2]}
        job = api.post(path, version=api.get(path)["version"])
        wait_for(lambda: addresses[2] in inbox.recipients)
        runners = install.descendants("launcher.runner")
        kill([process for process in install.descendants("celery") if process.ppid() == install.process.pid])
        wait_for(lambda: not any(map(is_running, runners)))
        inbox.keeps_waiting = set()

        assert api.wait(f"/jobs/{job['id']}")["attempts"] == 2
        recipients = api.get(path)["recipients"]
    assert inbox.recipients == addresses
    assert [each["state"] for each in recipients] == ["sent", "sent", "unknown", "sent", "sent"]
    assert not any(each["due"] for each in recipients)

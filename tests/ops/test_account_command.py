from playwright.sync_api import expect

from tests.ops.people import PASSWORD
from tests.stack import Stack, tdtsp


def test_the_first_account_is_made_by_a_command_and_the_next_in_the_browser(page, tmp_path):
    with Stack(tmp_path, TDTSP_ALLOWED_HOSTS="tours.example") as stack:
        stack.wait_for_output("tdtsp account add NAME")
        weak = tdtsp("account", "add", "boss", "--data-dir", tmp_path, input="12345678")
        assert weak.returncode == 2 and "too common" in weak.stderr
        tdtsp("account", "add", "boss", "--data-dir", tmp_path, input="soon to be forgotten")
        assert tdtsp("account", "password", "boss", "--data-dir", tmp_path, input=PASSWORD).returncode == 0

        page.goto(f"{stack.url}/accounts/")
        page.get_by_label("Username").fill("boss")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        page.get_by_label("Role").select_option("read-only")
        page.get_by_label("Username").fill("reader")
        page.get_by_label("Password", exact=True).fill(PASSWORD)
        page.get_by_label("Password confirmation").fill(PASSWORD)
        page.get_by_role("button", name="Add the account").click()
        expect(page.get_by_role("row", name="reader")).to_contain_text("Read-only")
        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_role("heading", name="Sign in")).to_be_visible()

"""What a planner does on the pages of cities and uploads."""

from playwright.sync_api import expect


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    page.wait_for_load_state()


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name, exact=True).click()
    page.wait_for_load_state()


def csv_file(text, name="list.csv"):
    return {"name": name, "mimeType": "text/csv", "buffer": text if isinstance(text, bytes) else text.encode()}


def upload_list(page, stack, city, file):
    page.goto(f"{stack.url}/uploads/?city={city['id']}")
    page.get_by_label("Choose a file").set_input_files(file)
    expect(page.get_by_role("heading", name="Check the list")).to_be_visible()
    page.wait_for_load_state()


def click_map(page, x=150, y=90):
    page.locator(".map .folium-map").click(position={"x": x, "y": y})


def expect_tour(page, stops):
    expect(page.locator(".map .pin.stop")).to_have_count(stops, timeout=240_000)
    expect(page.locator(".map .pin.depot")).to_have_count(1)
    expect(page.locator(".map path.leg")).to_have_count(stops + 1)


def expect_to_fit_a_phone(page):
    size = page.viewport_size
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.set_viewport_size(size)

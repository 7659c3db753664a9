"""Pages and their forms, used as a browser uses them."""

from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse


class Page(HTMLParser):
    """The text of a page's <main>, what its forms would send, and their buttons by label."""

    def __init__(self, response):
        super().__init__()
        self.url = response.request["PATH_INFO"] + "?" + response.request.get("QUERY_STRING", "")
        self.client, self.context, self.html = response.client, response.context, response.content.decode()
        self.values, self.buttons, self._pieces, self._open = {}, {}, [], (None, {})
        self.feed(self.html[max(0, self.html.find("<main")) :])
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name, kind = attributes.get("name"), attributes.get("type")
        self._open = tag, attributes
        if tag == "input" and name and kind != "file" and (kind != "checkbox" or "checked" in attributes):
            self.values.setdefault(name, []).append(attributes.get("value", "on" if kind == "checkbox" else ""))
        elif tag == "select":
            self._select = self.values.setdefault(name, [])
            self._select.append(None)
        elif tag == "option" and hasattr(self, "_select") and (self._select[-1] is None or "selected" in attributes):
            self._select[-1] = attributes["value"]

    def handle_endtag(self, tag):
        self._open = None, {}

    def handle_data(self, data):
        tag, attributes = self._open
        if tag == "button":
            self.buttons[data.strip()] = (
                {attributes["name"]: attributes.get("value", "")} if "name" in attributes else {}
            )
        if tag != "script":
            self._pieces.append(data)

    def send(self, button, **changes):
        """Press a button, and stop at the redirect."""
        values = {name: [each for each in values if each is not None] for name, values in self.values.items()}
        return self.client.post(self.url, values | changes | self.buttons[button])

    def press(self, button, **changes):
        return arrive(self.send(button, **changes))


def arrive(response):
    while response.status_code == 302:
        response = response.client.get(response.url)
    assert response.status_code == 200
    return Page(response)


def visit(client, route, *arguments, **query):
    return arrive(client.get(reverse(route, args=arguments), query))


def file(content, name="day.csv"):
    return SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())


def upload(client, city, content):
    return arrive(client.post(reverse("upload"), {"city": city.pk if city else "", "file": file(content)}))

"""Reading a response as a person or a script would."""

import json
import re
from html import unescape

from django.urls import reverse


def url(name, *things):
    return reverse(name, args=[getattr(thing, "pk", thing) for thing in things])


def text_of(response):
    markup = re.sub(r"<script.*?</script>", "", response.text, flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]+>", "", markup)).split())


def drawing_of(markup):
    return json.loads(re.search(r'<script type="application/json">(.*?)</script>', markup)[1])

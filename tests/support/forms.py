"""Reading a page's form as a browser would send it."""

import re
from html.parser import HTMLParser

from werkzeug.datastructures import MultiDict

from tests.support.markup import Parsed


class _Fields(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.pairs, self._textarea, self._select = [], None, None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        name = given.get("name")
        if tag == "input" and name and given.get("type") != "file":
            if given.get("type") not in ("checkbox", "radio") or "checked" in given:
                self.pairs.append([name, given.get("value") or ""])
        elif tag == "textarea":
            self._textarea = [name, ""]
        elif tag == "select":
            self._select = [name, None]
            self.pairs.append(self._select)
        elif tag == "option" and (self._select[1] is None or "selected" in given):
            self._select[1] = given["value"]

    def handle_data(self, data):
        if self._textarea:
            self._textarea[1] += data

    def handle_endtag(self, tag):
        if tag == "textarea":
            self.pairs.append([self._textarea[0], self._textarea[1].removeprefix("\n")])
            self._textarea = None


def form_of(response, changes=None, *, holding=""):
    """The fields of the first form in the page's content that has the markup `holding`.

    A change is a text, a list of them, or None.
    """
    forms = re.findall(r"<form.*?</form>", response.text.partition("<main")[2], re.DOTALL)
    form = next(form for form in forms if holding in form)
    fields = MultiDict([(name, re.sub(r"\r?\n", "\r\n", value)) for name, value in _Fields(form).pairs])
    for name, value in (changes or {}).items():
        fields.setlist(name, [value] if isinstance(value, str) else value or [])
    return fields


def words_of(response):
    return Parsed(response.text).text


def error_at(response, field):
    found = re.search(
        rf'id="{field}-notes"[^>]*>\s*<p class="field-error">(.*?)</p>', response.text, re.DOTALL
    )
    return found and Parsed(found[1]).text

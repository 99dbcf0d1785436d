"""Reading the classroom's pages through a test client."""

import re

from tests.support.markup import Parsed

COURSE = "/courses/theory"


def read(client, path):
    """The page's text, with a space between any two elements."""
    response = client.get(f"{COURSE}/{path}")
    assert response.status_code == 200, path
    return Parsed(response.text.replace("<", " <")).text


def hidden_fields(response):
    return dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)">', response.text))

"""Reading the classroom's pages through a test client."""

import re

from tests.support.markup import Parsed

COURSE = "/courses/theory"


def read(client, path):
    """The page's text, with a space between any two elements."""
    response = client.get(f"{COURSE}/{path}")
    assert response.status_code == 200, path
    return Parsed(response.text.replace("<", " <")).text


def hidden_fields(response, action=None):
    """Those of the form with this action, if there is one, or else of the whole page."""
    form = response.text.partition(f' action="{action}"')[2].partition("</form>")[0]
    html = form or response.text
    return dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)">', html))

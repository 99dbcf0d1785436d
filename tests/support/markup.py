"""Rendering macros without a service, and reading the HTML that comes out."""

from html.parser import HTMLParser

from flask import Flask, render_template_string

from grader.web import drawing

_app = Flask("grader.web")
drawing.init_app(_app)


def render_macro(template, macro, *arguments):
    source = f'{{% from "parts/{template}.html" import {macro} %}}{{{{ {macro}(*arguments) }}}}'
    with _app.app_context():
        return render_template_string(source, arguments=arguments)


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self._pieces = [], [], []
        self.feed(str(html))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += [name for name, _ in attrs]

    def handle_data(self, data):
        self._pieces.append(data)

    @property
    def text(self):
        return " ".join("".join(self._pieces).split())

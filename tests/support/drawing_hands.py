"""Three ways to use the drawing editor, with the same methods: a mouse, a finger and a keyboard."""

from playwright.sync_api import expect


class Mouse:
    def __init__(self, page):
        self.page, self.editor = page, page.locator("[data-machine-editor]:visible")
        self.canvas = self.editor.get_by_role("application")

    def centre(self, selector):
        # In one step, since a reply from the server redraws the picture.
        measure = "(editor, selector) => editor.querySelector(selector).getBoundingClientRect().toJSON()"
        box = self.editor.evaluate(measure, selector)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def state(self, name):
        return self.centre(f'[data-state="{name}"] circle')

    def label(self, source, target):
        return self.centre(f'[data-source="{source}"][data-target="{target}"] text')

    def spot(self, across, down):
        """A point of the canvas, given as parts of its width and height."""
        self.canvas.scroll_into_view_if_needed()
        box = self.canvas.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def tap(self, point):
        self.page.mouse.click(*point)

    def double_tap(self, point):
        self.page.mouse.dblclick(*point)

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=2)
        self.page.mouse.up()

    def press(self, name):
        self.editor.get_by_role("button", name=name, exact=True).click()

    def write(self, text):
        self.page.keyboard.insert_text(text)
        self.page.keyboard.press("Enter")

    def add(self, across, down):
        self.double_tap(self.spot(across, down))

    def select(self, name):
        if not self.editor.locator(f'[data-state="{name}"].selected').count():
            self.tap(self.state(name))

    def connect(self, source, target, label):
        self.select(source)
        self.drag(self.centre(f'[data-handle="{source}"]'), self.state(target))
        self.write(label)

    def accept(self, name):
        self.select(name)
        self.press("Accepting")

    def submit(self):
        self.page.get_by_role("button", name="Submit").click()


class Finger(Mouse):
    """Playwright can only tap, so touches go through Chromium's own protocol."""

    def __init__(self, page):
        super().__init__(page)
        self.protocol, self.clock = page.context.new_cdp_session(page), page.evaluate("Date.now() / 1000")

    def _touch(self, *points, pause=1.0):
        # The touches carry their own times, so that a slow machine does not pull a double tap apart.
        self.clock += pause
        events = [("touchStart", points[:1]), *(("touchMove", [at]) for at in points[1:]), ("touchEnd", [])]
        for kind, touches in events:
            self.clock += 0.02
            touching = [{"x": x, "y": y} for x, y in touches]
            event = {"type": kind, "touchPoints": touching, "timestamp": self.clock}
            self.protocol.send("Input.dispatchTouchEvent", event)

    def tap(self, point):
        self._touch(point)

    def double_tap(self, point):
        self._touch(point)
        self._touch(point, pause=0.1)

    def drag(self, start, end):
        self._touch(start, (start[0] + 20, start[1] + 20), end)

    def press(self, name):
        self.editor.get_by_role("button", name=name, exact=True).tap()

    def write(self, text):
        self.page.keyboard.insert_text(text)
        self.press("Done")

    def submit(self):
        self.page.get_by_role("button", name="Submit").tap()


class Keyboard(Mouse):
    """It finds its way by what a screen reader would say."""

    def __init__(self, page):
        super().__init__(page)
        self.status = self.editor.locator("[role=status][data-status]")
        self.editor.get_by_role("button", name="Tidy").focus()
        page.keyboard.press("Tab")
        expect(self.canvas).to_be_focused()

    def add(self, *_place):
        self.page.keyboard.press("n")
        expect(self.status).to_contain_text("Added q")

    def select(self, name):
        for _ in range(10):
            self.page.keyboard.press("ArrowRight")
            if self.status.text_content().startswith(f"State {name}"):
                return
        raise AssertionError(f"{name} was never announced")

    def connect(self, source, target, label):
        self.select(source)
        self.page.keyboard.press("c")
        self.select(target)
        self.page.keyboard.press("Enter")
        self.write(label)
        expect(self.status).to_contain_text(f"Arrow from {source} to {target}")

    def accept(self, name):
        self.select(name)
        self.page.keyboard.press("a")
        expect(self.status).to_have_text(f"{name} is now accepting.")

    def submit(self):
        self.page.keyboard.press("Control+Enter")

"""How soon and how fast one sender delivers, on SQLite, to a receiver in the same process."""

import statistics
import tempfile
import threading
import time

from grader.courses.grades.events import announce_submission
from grader.courses.integrations.webhooks import add_webhook
from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.worker.delivery_sender import DeliverySender
from tests.support.classroom import WRONG, Classroom
from tests.support.receiver import receiving
from tests.support.service import eventually

BURST = 5000
SINGLES = 30


def measure(settings, receiver):
    database = open_database(settings)
    session = database.session()
    classroom = Classroom(session)
    assignment, student = classroom.assignment(), classroom.person()
    submission = classroom.graded(assignment, student, WRONG)
    grade, report = classroom.grade(assignment, student), submission.result.report
    add_webhook(session, classroom.course, receiver.url, None)
    sender, finished = DeliverySender(settings, database), threading.Event()

    def send_until_finished():
        while not finished.wait(sender.do_round()):
            pass

    thread = threading.Thread(target=send_until_finished, daemon=True)
    thread.start()

    def seconds_to_deliver(count):
        expected = len(receiver.messages) + count
        for _ in range(count):
            announce_submission(session, submission, grade, report)
        session.commit()
        start, processor = time.monotonic(), time.process_time()
        eventually(lambda: len(receiver.messages) >= expected, progress=lambda: len(receiver.messages))
        return time.monotonic() - start, time.process_time() - processor

    singles = [seconds_to_deliver(1)[0] for _ in range(SINGLES)]
    seconds, processor = seconds_to_deliver(BURST)
    finished.set()
    thread.join()
    repeats = len(receiver.messages) - len({message.id for message in receiver.messages})
    typical, worst = statistics.median(singles), max(singles)
    print("| Messages | Commit to arrival |\n|---|---|")
    print(f"| One at a time, {SINGLES} times | median {typical:.2f} s, worst {worst:.2f} s |")
    print(f"| {BURST:,} at once | {seconds:.1f} s, {processor:.1f} CPU s, {repeats} repeats |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, receiving() as receiver:
        measure(Settings(data=folder, allow_private_urls=True), receiver)

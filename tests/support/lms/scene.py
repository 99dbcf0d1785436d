"""The smallest course that sends a score."""

from sqlalchemy import select

from grader.courses.grades.adjustments import override_grade
from grader.store.tables.integrations import Delivery

PAGE = "/courses/theory/integrations/lms"


class Scene:
    """One assignment, with a column of 20 points in the LMS, and one student who has opened it."""

    def __init__(self, campus, **terms):
        self.campus, self.room = campus, campus.classroom
        self.task, self.owner = self.room.assignment(**terms), self.room.person("instructor")
        self.teacher = campus.connect(owner=self.owner).client
        self.link = campus.lms.link(campus.course, "cnf", maximum=20)
        self.column = campus.lms.column(self.link)
        self.ada, self.enrolment = campus.student("Ada", self.link)

    def answer(self, text, **options):
        self.room.graded(self.task, self.enrolment, text, **options)

    def set_grade(self, score):
        override_grade(self.room.session, self.task, self.enrolment, score, "", self.owner.user)
        self.room.session.commit()

    def in_lms(self):
        self.campus.do_chores()
        return self.column.scores.get(self.ada.id, "nothing sent")

    def deliveries(self):
        self.room.session.expire_all()
        return self.room.session.scalars(select(Delivery).order_by(Delivery.id)).all()

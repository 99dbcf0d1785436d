from tests.support.classroom import Classroom
from tests.support.large_class import fetch, fill, visits_to


def test_no_page_takes_more_queries_for_a_larger_class(app, session, monkeypatch):
    monkeypatch.setattr("grader.web.views.homework.CPU_SECONDS", 999)
    monkeypatch.setattr("grader.web.views.homework.WALL_SECONDS", 999)
    small = fill(Classroom(session, "small"), students=3, homeworks=2, problems=2, submissions=16)
    few = {visit.name: fetch(app, visit)[1] for visit in visits_to(app, small)}
    large = fill(Classroom(session, "large"), students=60, homeworks=2, problems=3, submissions=700)
    many = {visit.name: fetch(app, visit)[1] for visit in visits_to(app, large)}
    assert few["dashboards.gradebook"] > 0
    assert {name: (few[name], many[name]) for name in few if many[name] > few[name]} == {}

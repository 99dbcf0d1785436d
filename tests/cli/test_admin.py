from click.testing import CliRunner

from grader.cli import main
from tests.support.classroom import PASSWORD


def test_a_locked_out_administrator_gets_back_in(classroom, settings, client_for):
    email = classroom.person("instructor", admin=True).user.email
    runner = CliRunner(env=settings.as_environment())
    assert "No account has" in runner.invoke(main, ["admin", "reset-link", "nobody@school.invalid"]).stderr
    path = runner.invoke(main, ["admin", "reset-link", email.upper()]).stdout.strip()
    visitor = client_for(None)
    visitor.post(path, data={"password": PASSWORD})
    assert visitor.get("/admin/").status_code == 200

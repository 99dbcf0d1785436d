import pytest

from grader.store.settings import ServiceError, Settings


@pytest.mark.parametrize(
    ("name", "url"),
    [
        ("GRADER_BROKER_URL", "redis://:hunter2/x@broker.invalid:6379/0"),
        ("GRADER_BROKER_URL", "rediss://broker.invalid:70000/0"),
        ("GRADER_SMTP_URL", "smtps://me:hunter2#x@mail.invalid"),
        ("GRADER_SMTP_URL", "smtp://[mail.invalid"),
    ],
)
def test_a_url_that_cannot_be_read_is_refused_without_showing_its_password(name, url):
    with pytest.raises(ServiceError, match=f"^{name}: Its host or port cannot be read") as refusal:
        Settings.from_environment({name: url})
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    "url",
    [
        "redis://:hunter2%2Fx@broker.invalid:6379/0",
        "redis://[::1]",
        "redis+socket:///run/redis.sock",
        "redis://one.invalid:6379;redis://two.invalid:6379",
    ],
)
def test_the_forms_of_a_broker_url_are_taken(url):
    assert Settings.from_environment({"GRADER_BROKER_URL": url}).broker_url == url

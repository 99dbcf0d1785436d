"""Handing one message to the mail server that GRADER_SMTP_URL names."""

import smtplib
import ssl
from contextlib import closing, suppress
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from urllib.parse import unquote, urlsplit

from grader.courses.people.accounts import is_email
from grader.store.settings import Settings

TIMEOUT_SECONDS = 15

_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


class MailError(Exception):
    """A mail was not sent. The error's text names no recipient, so it can be logged and shown."""

    def __init__(self, message: str, *, permanent: bool = False) -> None:
        super().__init__(message)
        self.permanent = permanent


def send_mail(settings: Settings, recipient: str, subject: str, text: str) -> None:
    if not is_email(recipient):  # an earlier release may have stored it
        raise MailError("An address is malformed.", permanent=True)
    try:
        _deliver(settings.smtp_url or "", recipient, _message(settings, recipient, subject, text))
    except smtplib.SMTPRecipientsRefused as error:
        code = max(code for code, _ in error.recipients.values())
        raise MailError(f"The mail server refused an address ({code}).", permanent=code >= 500) from error
    except smtplib.SMTPAuthenticationError as error:
        raise MailError("The mail server refused the user name or password.") from error
    except smtplib.SMTPResponseException as error:
        raise MailError(f"The mail server refused the mail ({error.smtp_code}).") from error
    except (OSError, ValueError) as error:
        raise MailError(f"The mail server could not be used: {str(error).rstrip('.')}.") from error
    except Exception as error:  # the header parser raises errors of many types on odd text
        raise MailError(f"A mail could not be written ({type(error).__name__}).", permanent=True) from error


def _message(settings: Settings, recipient: str, subject: str, text: str) -> EmailMessage:
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = (
        settings.mail_from,
        recipient,
        " ".join(subject.split()).replace("=?", "= ?"),  # or it would be decoded as an encoded word
    )
    message["Date"] = formatdate(usegmt=True)
    message["Message-ID"] = make_msgid(domain=urlsplit(settings.public_url or "").hostname)
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(text, cte="quoted-printable")
    return message


def _deliver(smtp_url: str, recipient: str, message: EmailMessage) -> None:
    url = urlsplit(smtp_url)
    host, port = url.hostname or "", url.port or _PORTS[url.scheme]
    # smtplib checks no certificate unless it is given a context.
    server = (
        smtplib.SMTP_SSL(host, port, timeout=TIMEOUT_SECONDS, context=ssl.create_default_context())
        if url.scheme == "smtps"
        else smtplib.SMTP(host, port, timeout=TIMEOUT_SECONDS)
    )
    with closing(server):
        if url.scheme == "smtp+starttls":
            server.starttls(context=ssl.create_default_context())
        if url.username:
            server.login(unquote(url.username), unquote(url.password or ""))
        server.send_message(message, to_addrs=[recipient])
        with suppress(OSError):  # the mail has been accepted
            server.quit()

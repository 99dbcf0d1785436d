"""`rediss://`, against a real Redis that speaks TLS."""

from urllib.parse import quote

import pytest
import trustme

from grader.outboxes.waking import Broker, BrokerError
from tests.support.servers import own_redis


@pytest.mark.parametrize(
    ("host", "options", "complaint"),
    [
        ("127.0.0.1", "?ssl_ca_certs={authority}", None),
        ("127.0.0.1", "", "certificate verify failed"),
        ("other.invalid", "?ssl_ca_certs={authority}", "mismatch"),
        ("other.invalid", "?ssl_cert_reqs=none", None),
    ],
)
def test_the_brokers_certificate_is_checked(settings, database, tmp_path, host, options, complaint):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    authority.issue_cert(host).private_key_and_cert_chain_pem.write_to_path(tmp_path / "server.pem")
    with own_redis(tmp_path / "server.pem") as redis:
        url = redis.url + options.format(authority=quote(str(tmp_path / "authority.pem")))
        broker = Broker(settings.model_copy(update={"broker_url": url}), database)
        broker.wake_workers(2)
        if complaint:
            with pytest.raises(BrokerError, match=complaint):
                broker.queue_length()
        else:
            assert broker.queue_length() == 2

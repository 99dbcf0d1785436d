"""Our signing keys. Platforms cache them, so each is published a day before it signs and a day after."""

from datetime import timedelta
from functools import lru_cache
from secrets import token_urlsafe
from typing import cast

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.lms.lti.vocabulary import ALGORITHM
from grader.store.database import get_or_create
from grader.store.tables.base import Json, now
from grader.store.tables.lti import LtiKey

OVERLAP = timedelta(days=1)
_LIFETIME = timedelta(minutes=5)
# A platform whose clock is behind ours refuses a token that was issued just now.
_BACKDATING = timedelta(seconds=30)


def published_keys(session: Session) -> list[LtiKey]:
    """The published keys, oldest first. If there is none, make one and commit, for the platform to fetch."""
    keys = list(session.scalars(select(LtiKey).order_by(LtiKey.number)))
    if not keys:
        keys = [_add_key(session, 1, timedelta())]
        session.commit()
    while len(keys) > 1 and keys[1].signs_from + OVERLAP < now():
        del keys[0]
    return keys


def signing_key(session: Session) -> LtiKey:
    keys = published_keys(session)
    return next((key for key in reversed(keys) if key.signs_from <= now()), keys[0])


def rotate(session: Session, *, at_once: bool = False) -> None:
    """Add a key that signs from tomorrow. After a leak, `at_once` replaces all earlier keys now."""
    keys = published_keys(session)
    added = _add_key(session, keys[-1].number + 1, timedelta() if at_once else OVERLAP)
    session.execute(delete(LtiKey).where(LtiKey.number < (added if at_once else keys[0]).number))


def key_set(session: Session) -> Json:
    return {"keys": [_public_jwk(key) for key in published_keys(session)]}


def sign(session: Session, claims: Json) -> str:
    key, moment = signing_key(session), now()
    times = {"iat": moment - _BACKDATING, "exp": moment + _LIFETIME}
    return jwt.encode(claims | times, _private_key(key.pem), ALGORITHM, headers={"kid": key.kid})


def _add_key(session: Session, number: int, wait: timedelta) -> LtiKey:
    pem = rsa.generate_private_key(public_exponent=65537, key_size=2048).private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    values = {"kid": token_urlsafe(12), "pem": pem.decode(), "signs_from": now() + wait}
    return get_or_create(session, LtiKey, values, number=number)


def _public_jwk(key: LtiKey) -> Json:
    numbers = RSAAlgorithm.to_jwk(_private_key(key.pem).public_key(), as_dict=True)
    return {
        "kty": "RSA",
        "use": "sig",
        "alg": ALGORITHM,
        "kid": key.kid,
        "n": numbers["n"],
        "e": numbers["e"],
    }


@lru_cache(maxsize=8)
def _private_key(pem: str) -> rsa.RSAPrivateKey:
    return cast(rsa.RSAPrivateKey, serialization.load_pem_private_key(pem.encode(), password=None))

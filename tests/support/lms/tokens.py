"""JSON Web Tokens by hand (RFC 7515), so that the test platform shares no token code with the product."""

import json
from base64 import urlsafe_b64decode, urlsafe_b64encode
from functools import cache

from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.asymmetric.padding import PKCS1v15
from cryptography.hazmat.primitives.hashes import SHA256


@cache
def private_key(_name):
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


def _text(data):
    return urlsafe_b64encode(data).decode().rstrip("=")


def _data(text):
    return urlsafe_b64decode(text + "==")


def public_jwk(name):
    numbers = private_key(name).public_key().public_numbers()
    return {"kty": "RSA", "kid": name, "n": _text(numbers.n.to_bytes(256)), "e": _text(numbers.e.to_bytes(3))}


def encode(header, claims, sign):
    signed = ".".join(_text(json.dumps(part).encode()) for part in (header, claims))
    return f"{signed}.{_text(sign(signed.encode()))}"


def signer(name):
    return lambda data: private_key(name).sign(data, PKCS1v15(), SHA256())


def header_of(token):
    return json.loads(_data(token.split(".")[0]))


def verified_claims(token, jwk):
    signed, _, signature = token.rpartition(".")
    key = rsa.RSAPublicNumbers(*(int.from_bytes(_data(jwk[part])) for part in "en")).public_key()
    key.verify(_data(signature), signed.encode(), PKCS1v15(), SHA256())
    return json.loads(_data(signed.split(".")[1]))

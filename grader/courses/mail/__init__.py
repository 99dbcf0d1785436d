"""Mail that carries one-time links. Pages only fill the outbox; the sweeper empties it."""

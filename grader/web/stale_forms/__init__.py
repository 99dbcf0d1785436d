"""Stops a form that was drawn from facts which have since changed, and keeps what was typed in it.

`stamping` adds a signed `version` to every form on a page. `table` says which `facts` each endpoint depends
on, `checking` compares them when the form comes back, and `replies` shows what changed.
"""

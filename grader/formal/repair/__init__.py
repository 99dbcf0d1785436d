"""Trying many one-rule changes to a grammar cheaply."""

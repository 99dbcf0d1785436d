"""Pumping arguments as answers. The kinds `pumping` and `classify` and the practice game share this."""

"""Gets Python running in the page: the loading screen, the worker and their protocol."""

"""`pron serve`: the HTTP API, and the page with the routes that only it uses."""

"""What talks to a browser: the sockets, the request handlers, live reload and the error overlay."""

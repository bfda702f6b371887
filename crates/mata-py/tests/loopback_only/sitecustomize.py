"""On PYTHONPATH, keeps Python and its children from any address but the loopback."""

import sys


def check(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        address = arguments[1]
        if isinstance(address, tuple) and address[0] not in ("127.0.0.1", "::1", "localhost"):
            raise RuntimeError(f"{event} to {address} leaves the loopback")


sys.addaudithook(check)

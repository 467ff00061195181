"""ADDRESS PORT resume|flood VERSION: resumes a session, or keeps handshakes coming for a while."""

import socket
import ssl
import sys
import time
from concurrent.futures import ThreadPoolExecutor

FLOODERS = 100
FLOOD_SECONDS = 30
HANDSHAKES_EACH = 200
QUERY = bytes.fromhex("001b 0001 0000 0001 0000 0000 0000") + b"\4home\4arpa\0\0\6\0\1"

address, port, mode, version = sys.argv[1:]
context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
context.check_hostname = False
context.verify_mode = ssl.CERT_NONE
context.minimum_version = context.maximum_version = ssl.TLSVersion[version]


def connect(session=None):
    return context.wrap_socket(socket.create_connection((address, port), 15), session=session)


def resume():
    session = None
    for _ in range(2):
        with connect(session) as stream:
            # A TLS 1.3 ticket arrives with the first answer.
            stream.sendall(QUERY)
            stream.recv(512)
            print("resumed" if stream.session_reused else "new")
            session = stream.session


def shake_hands(until):
    for _ in range(HANDSHAKES_EACH):
        if time.monotonic() > until:
            return
        try:
            connect().close()
        except OSError:
            pass


def flood():
    with ThreadPoolExecutor(FLOODERS) as pool:
        for _ in range(FLOODERS):
            pool.submit(shake_hands, time.monotonic() + FLOOD_SECONDS)
        print("flooding", flush=True)


{"resume": resume, "flood": flood}[mode]()

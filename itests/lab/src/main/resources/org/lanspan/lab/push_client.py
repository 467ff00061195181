"""A DNS Push client written from RFC 8490 and RFC 8765, on OpenSSL and nothing of Lanspan's.

push_client.py SERVER PORT follow
    Takes commands on standard input and prints what the server says.
push_client.py SERVER PORT measure SOURCE...
    Announces services on its link and times their way to its own subscribers.
"""

import os
import select
import socket
import ssl
import struct
import sys
import time

KEEPALIVE, RETRY_DELAY, SUBSCRIBE, PUSH, UNSUBSCRIBE, RECONFIRM = 1, 2, 0x40, 0x41, 0x42, 0x43
A, PTR, TXT, SRV = 1, 12, 16, 33
REMOVE, REMOVE_ALL = 0xFFFFFFFF, 0xFFFFFFFE
TCP_CLOSE = 7

TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
TLS.check_hostname = False
TLS.verify_mode = ssl.CERT_NONE


def wire(name):
    return b"".join(bytes([len(it)]) + it for it in name.encode().split(b".")) + b"\0"


def read_name(message, at):
    """The name at the offset, and the offset after it."""
    labels = []
    while 0 < message[at] < 0xC0:
        labels.append(message[at + 1 : at + 1 + message[at]].decode())
        at += 1 + message[at]
    if message[at] == 0:
        return ".".join(labels), at + 1
    rest, _ = read_name(message, struct.unpack_from("!H", message, at)[0] & 0x3FFF)
    return ".".join(labels + [rest]), at + 2


def notices(push):
    at = 16
    while at < len(push):
        name, at = read_name(push, at)
        rtype, _, ttl, length = struct.unpack_from("!HHIH", push, at)
        at += 10
        if ttl == REMOVE_ALL:
            yield f"remove-all {name} {rtype}"
        else:
            data = read_name(push, at)[0] if rtype == PTR else push[at : at + length][:16].hex()
            yield f"remove {data}" if ttl == REMOVE else f"add {data} ttl={ttl}"
        at += length


def describe(message):
    identifier, flags = struct.unpack_from("!HH", message)
    if flags >> 11 & 15 == 0:
        return [f"answer rcode={flags & 15} count={struct.unpack_from('!H', message, 6)[0]}"]
    if flags & 0x8000:
        return [f"response {identifier} rcode={flags & 15}"]
    kind = struct.unpack_from("!H", message, 12)[0]
    if kind == RETRY_DELAY:
        return [f"retry-delay rcode={flags & 15}"]
    return list(notices(message)) if kind == PUSH else [f"tlv {kind}"]


class Session:
    def __init__(self, server, source=None):
        plain = socket.socket()
        plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        # A small window makes a stall show at the server soon.
        plain.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 8192)
        if source:
            plain.bind((source, 0))
        plain.settimeout(30)
        plain.connect(server)
        self.socket = TLS.wrap_socket(plain)

    def send(self, message):
        self.socket.sendall(struct.pack("!H", len(message)) + message)

    def send_dso(self, identifier, kind, data):
        self.send(struct.pack("!HH8xHH", identifier, 0x3000, kind, len(data)) + data)

    def subscribe(self, identifier, name, rtype):
        self.send_dso(identifier, SUBSCRIBE, wire(name) + struct.pack("!HH", rtype, 1))

    def receive(self):
        return self.read(struct.unpack("!H", self.read(2))[0])

    def read(self, count):
        data = b""
        while len(data) < count:
            more = self.socket.recv(count - len(data))
            if not more:
                raise EOFError
            data += more
        return data


def obey(session, words):
    if words[0] == "subscribe":
        session.subscribe(int(words[1]), words[2], int(words[3]))
    elif words[0] == "unsubscribe":
        session.send_dso(0, UNSUBSCRIBE, struct.pack("!H", int(words[1])))
    elif words[0] == "reconfirm":
        session.send_dso(0, RECONFIRM, wire(words[1]) + struct.pack("!HH", PTR, 1) + wire(words[2]))
    elif words[0] == "query":
        header = struct.pack("!HHH6x", 999, 0, 1)
        session.send(header + wire(words[1]) + struct.pack("!HH", int(words[2]), 1))
    elif words[0] == "stall":
        print("stalled", flush=True)
        time.sleep(3600)


def follow(server):
    session = Session(server)
    commands = os.fdopen(0, "rb", buffering=0)
    print("connected", flush=True)
    # A Keepalive first, since a session ticket alone would make the socket look readable.
    session.send_dso(0xFFFF, KEEPALIVE, struct.pack("!II", 60000, 3600000))
    try:
        session.receive()
        while True:
            pending = session.socket.pending()
            if pending or commands not in select.select([commands, session.socket], [], [])[0]:
                print("\n".join(describe(session.receive())), flush=True)
            else:
                obey(session, commands.readline().decode().split())
    except (EOFError, ConnectionResetError):
        # Python's ssl may report a reset as an end of file, so the kernel is asked which it was.
        state = session.socket.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 1)[0]
        print("reset" if state == TCP_CLOSE else "closed", flush=True)


def announcement(instance, address):
    def record(name, rtype, dclass, data):
        return wire(name) + struct.pack("!HHIH", rtype, dclass, 4500, len(data)) + data

    name, host = f"{instance}._ipp._tcp.local", f"{instance}.local"
    return (
        struct.pack("!HHHH4x", 0, 0x8400, 0, 4)
        + record("_ipp._tcp.local", PTR, 1, wire(name))
        + record(name, SRV, 0x8001, struct.pack("!HHH", 0, 0, 631) + wire(host))
        + record(name, TXT, 0x8001, b"\x09txtvers=1")
        + record(host, A, 0x8001, socket.inet_aton(address))
    )


def measure(server, sources):
    """Commands: `open COUNT` raises the number of subscribers, `time COUNT` announces."""
    device = socket.socket(type=socket.SOCK_DGRAM)
    device.bind(("", 5353))
    device.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(sources[0]))
    device.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 255)
    sessions, arrivals, announced = [], select.epoll(), 0
    for line in sys.stdin:
        command, count = line.split()
        delays = []
        while command == "open" and len(sessions) < int(count):
            session = Session(server, sources[len(sessions) % len(sources)])
            session.send_dso(1, KEEPALIVE, struct.pack("!II", 60000, 3600000))
            session.subscribe(2, "_ipp._tcp.iot.home.arpa", PTR)
            heard = []
            while len(heard) < 2 + announced:
                heard += describe(session.receive())
            assert heard[1] == "response 2 rcode=0", heard
            arrivals.register(session.socket, select.EPOLLIN | select.EPOLLET)
            sessions.append(session)
        for _ in range(int(count) if command == "time" else 0):
            announced += 1
            packet = announcement(f"unit-{announced}", sources[0])
            time.sleep(0.02)
            start = time.monotonic_ns()
            device.sendto(packet, ("224.0.0.251", 5353))
            # Arrivals are noted first and decrypted afterwards, so this script delays nobody.
            waiting = {session.socket.fileno() for session in sessions}
            while waiting:
                ready = {descriptor for descriptor, _ in arrivals.poll(30)}
                assert ready, "a subscriber got nothing"
                delays += [time.monotonic_ns() - start] * len(ready & waiting)
                waiting -= ready
            expected = [f"add unit-{announced}._ipp._tcp.iot.home.arpa ttl=4500"]
            for session in sessions:
                assert describe(session.receive()) == expected
        print(*delays, flush=True)


if sys.argv[3] == "follow":
    follow((sys.argv[1], int(sys.argv[2])))
else:
    measure((sys.argv[1], int(sys.argv[2])), sys.argv[4:])

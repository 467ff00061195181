"""Load for a gateway in the lab, bounded in count and in time.

flood.py KIND SERVER PORT COUNT SOURCE,... [ARGUMENT]...

It prints `tally` and what became of its requests as JSON. An outcome that came too soon to be a
time-out is counted again with "at once" after it. Then it keeps its connections until its standard
input closes.
"""

import collections
import json
import resource
import select
import signal
import socket
import ssl
import struct
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

LIFETIME_SECONDS = 600
PATIENCE_SECONDS = 30
# The server's shortest time-out is 5 s.
AT_ONCE_SECONDS = 4
BATCH = 32
A, SOA, PTR, TXT, SRV, OPT = 1, 6, 12, 16, 33, 41
LLQ, UNKNOWN_OPTION, DNSSEC_OK = 1, 65001, 0x8000
KEEPALIVE, SUBSCRIBE, LINK_REQUEST = 1, 0x40, 0xF901
RCODES = {0: "NOERROR", 1: "FORMERR", 2: "SERVFAIL", 5: "REFUSED"}
TCP_ESTABLISHED = 1

TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
TLS.check_hostname = False
TLS.verify_mode = ssl.CERT_NONE

kind, address, port, count, sources, *arguments = sys.argv[1:]
server, count, sources = (address, int(port)), int(count), sources.split(",")
tally = collections.Counter()
# Each open socket, and when it was opened.
held = {}


def note(outcome, seconds):
    tally[outcome] += 1
    if seconds < AT_ONCE_SECONDS:
        tally[outcome + " at once"] += 1


def since(moment):
    return time.monotonic() - moment


def wire(name):
    return b"".join(bytes([len(it)]) + it for it in name.encode().split(b".")) + b"\0"


def numbered(pattern, number):
    return wire(pattern.replace("#", str(number)))


def query(number, name, rtype, flags=0, options=b""):
    header = struct.pack("!6H", number % 0xFFFF, 0, 1, 0, 0, 1)
    opt = struct.pack("!BHHHHH", 0, OPT, 1232, 0, flags, len(options))
    return header + name + struct.pack("!HH", rtype, 1) + opt + options


def ballast(size):
    """Empty options, which take more room parsed than on the wire."""
    return struct.pack("!HH", UNKNOWN_OPTION, 0) * (int(size) // 4)


def framed(message):
    return struct.pack("!H", len(message)) + message


def rcode(message):
    return RCODES.get(message[3] & 15, "OTHER")


def bound(source, style):
    made = socket.socket(type=style)
    made.bind((source, 0))
    return made


def exchange(messages, outcome=lambda reply, send: rcode(reply)):
    """Each batch ends with a query that is answered at once, so the kernel drops nothing."""
    sockets = [bound(source, socket.SOCK_DGRAM) for source in sources]
    marker = b"\xff\xff" + query(0, wire("home.arpa"), SOA)[2:]
    asked = collections.defaultdict(collections.deque)

    def send(udp, message):
        asked[udp, message[:2]].append(time.monotonic())
        udp.sendto(message, server)

    def catch_up():
        for _ in range(PATIENCE_SECONDS):
            sockets[0].sendto(marker, server)
            while ready := select.select(sockets, [], [], 1)[0]:
                replies = [(udp, udp.recv(65535)) for udp in ready]
                for udp, reply in replies:
                    if times := asked.get((udp, reply[:2])):
                        note(outcome(reply, partial(send, udp)), since(times.popleft()))
                if any(reply[:2] == marker[:2] for _, reply in replies):
                    return
        sys.exit("the server fell silent")

    for number, message in enumerate(messages):
        send(sockets[number % len(sockets)], message)
        if number % BATCH == BATCH - 1:
            catch_up()
    for _ in range(BATCH):
        catch_up()
    held.update(dict.fromkeys(sockets))


def queries(pattern, rtype, flags, size):
    options = ballast(size)
    exchange(query(n, numbered(pattern, n), int(rtype), int(flags), options) for n in range(count))


def datagrams(path, per_second):
    def paced(messages):
        for number in range(count):
            time.sleep(1 / int(per_second))
            yield messages[number % len(messages)]

    with open(path) as lines:
        exchange(paced([bytes.fromhex(line) for line in lines]))


def llqs(pattern):
    """Meets each challenge, and acknowledges no event. Questions differ by port or by name."""

    def option(identifier):
        return struct.pack("!5HQI", LLQ, 18, 1, 1, 0, identifier, 3600)

    met = set()

    def outcome(reply, send):
        opcode, error, identifier = struct.unpack("!HHQ", reply[-16:-4])
        if error or opcode != 1:
            return "SERV-FULL" if error == 1 else "OTHER"
        if identifier in met:
            return "established"
        met.add(identifier)
        name = reply[12 : reply.index(0, 12) + 1]
        send(query(int.from_bytes(reply[:2], "big"), name, PTR, 0, option(identifier)))
        return "challenged"

    exchange((query(n, numbered(pattern, n), PTR, 0, option(0)) for n in range(count)), outcome)


def services(instance, service):
    """Announces them on the link, ten to a packet."""

    def record(name, rtype, dclass, data):
        return name + struct.pack("!HHIH", rtype, dclass, 4500, len(data)) + data

    def records(number):
        name = numbered(f"{instance}.{service}.local", number)
        host = numbered(f"{instance}.local", number)
        return (
            record(numbered(f"{service}.local", number), PTR, 1, name)
            + record(name, SRV, 0x8001, struct.pack("!HHH", 0, 0, 631) + host)
            + record(name, TXT, 0x8001, b"\x09txtvers=1")
            + record(host, A, 0x8001, socket.inet_aton(sources[0]))
        )

    device = socket.socket(type=socket.SOCK_DGRAM)
    device.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    device.bind((sources[0], 5353))
    device.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(sources[0]))
    device.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 255)
    for first in range(0, count, 10):
        header = struct.pack("!6H", 0, 0x8400, 0, 40, 0, 0)
        device.sendto(header + b"".join(map(records, range(first, first + 10))), server)
        tally["announced"] += 10
        time.sleep(0.004)


def connect(number):
    plain = bound(sources[number % len(sources)], socket.SOCK_STREAM)
    plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    # A small window makes a stall show at the server soon.
    plain.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)
    plain.settimeout(PATIENCE_SECONDS)
    plain.connect(server)
    return plain


def reap():
    for each, opened in list(held.items()):
        if each.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 1)[0] != TCP_ESTABLISHED:
            note("cut off", since(opened))
            each.close()
            del held[each]


def connections(opening):
    """Each says its piece and reads nothing."""
    for number in range(count):
        try:
            plain = connect(number)
            held[plain] = time.monotonic()
            plain.sendall(opening(number))
        except ConnectionError:
            pass
        if number % 256 == 255:
            reap()
    reap()


def silent():
    connections(lambda number: b"")


def drip(start, size):
    """Begins a message, and adds a byte at a time until the server has cut off every connection."""
    connections(lambda number: bytes.fromhex(start) + b"a" * int(size))
    for _ in range(2 * PATIENCE_SECONDS):
        for each in held:
            try:
                each.send(b"a")
            except OSError:
                pass
        time.sleep(0.5 if held else 0)
        reap()
    tally["left open"] = len(held)


def hellos():
    sent = ssl.MemoryBIO()
    try:
        TLS.wrap_bio(ssl.MemoryBIO(), sent).do_handshake()
    except ssl.SSLWantReadError:
        hello = sent.read()
        connections(lambda number: hello)


def bloated_hellos(size):
    """Each has that many bytes of tiny key shares, which take far more room parsed."""

    def sized(data, width=2):
        return len(data).to_bytes(width, "big") + data

    x25519, unknown_group = bytes.fromhex("001d"), bytes.fromhex("7a7a")
    shares = x25519 + sized(b"\x09" + bytes(31)) + (unknown_group + sized(b"a")) * (int(size) // 5)
    tls13_x25519_ecdsa = "002b 0003 02 0304 000a 0004 0002 001d 000d 0004 0002 0403"
    extensions = bytes.fromhex(tls13_x25519_ecdsa + "0033") + sized(sized(shares))
    start = bytes.fromhex("0303" + "5a" * 32 + "00 0002 1301 01 00")
    hello = b"\x01" + sized(start + sized(extensions), 3)
    pieces = (hello[at : at + 16384] for at in range(0, len(hello), 16384))
    records = b"".join(b"\x16\x03\x03" + sized(piece) for piece in pieces)
    connections(lambda number: records)


def pipelines(pattern, rtype, flags, size):
    def opening(number):
        names = (numbered(pattern, number * 64 + n) for n in range(64))
        return b"".join(framed(query(0, name, int(rtype), int(flags), options)) for name in names)

    options = ballast(size)
    connections(opening)


def sessions(requests):
    """DSO sessions. Each reads the responses to its requests, and from then on nothing."""

    def dso(identifier, tlv, data):
        return framed(struct.pack("!HH8xHH", identifier, 0x3000, tlv, len(data)) + data)

    def converse(number):
        outcomes, start = [], time.monotonic()
        wanted = [dso(1 + n, *request) for n, request in enumerate(requests(number))]
        try:
            session = TLS.wrap_socket(connect(number))
            start = held[session] = time.monotonic()
            keepalive = dso(0xFFFF, KEEPALIVE, struct.pack("!II", 3600000, 3600000))
            session.sendall(keepalive + b"".join(wanted))
            with session.makefile("rb") as replies:
                while len(outcomes) < len(wanted):
                    reply = replies.read(struct.unpack("!H", replies.read(2))[0])
                    if reply[:2] == b"\0\0" and rcode(reply) != "NOERROR":
                        # A Retry Delay, which ends the session.
                        return outcomes + [(rcode(reply), since(start))]
                    if reply[:2] not in (b"\0\0", b"\xff\xff"):
                        outcomes.append((rcode(reply), since(start)))
        except TimeoutError:
            outcomes.append(("kept waiting", since(start)))
        except (OSError, struct.error, IndexError):
            outcomes.append(("turned away", since(start)))
        return outcomes

    with ThreadPoolExecutor(8) as pool:
        for first in range(0, count, 256):
            for outcomes in pool.map(converse, range(first, min(count, first + 256))):
                for outcome in outcomes:
                    note(*outcome)
            reap()


def subscribers(pattern, each):
    def requests(number):
        names = (numbered(pattern, number * int(each) + n) for n in range(int(each)))
        return [(SUBSCRIBE, name + struct.pack("!HH", PTR, 1)) for name in names]

    sessions(requests)


def relay_clients(identity, link):
    TLS.load_cert_chain(identity)
    sessions(lambda number: [(LINK_REQUEST, struct.pack("!BI", 1, int(link)))])


def pages(path):
    def get(number):
        try:
            with connect(number) as plain, plain.makefile("rb") as reply:
                plain.sendall(f"GET {path} HTTP/1.1\r\nHost: {address}\r\n\r\n".encode())
                return reply.readline()[9:12].decode() or "cut off"
        except ConnectionError:
            return "cut off"

    with ThreadPoolExecutor(12) as pool:
        tally.update(pool.map(get, range(count)))


KINDS = (queries, datagrams, llqs, services, silent, drip, hellos, bloated_hellos, pipelines)
KINDS += (subscribers, relay_clients, pages)
signal.alarm(LIFETIME_SECONDS)
resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
{it.__name__: it for it in KINDS}[kind](*arguments)
print("tally", json.dumps(tally), flush=True)
sys.stdin.read()

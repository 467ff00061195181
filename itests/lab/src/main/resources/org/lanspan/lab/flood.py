"""Load for a gateway in the lab, bounded in count and in time.

flood.py KIND SERVER PORT COUNT SOURCE,... [ARGUMENT]...

It prints `tally` and what became of its requests as JSON. Then it keeps its connections until its
standard input closes.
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

LIFETIME_SECONDS = 600
PATIENCE_SECONDS = 30
BATCH = 32
A, SOA, PTR, TXT, SRV, OPT = 1, 6, 12, 16, 33, 41
LLQ, UNKNOWN_OPTION, DNSSEC_OK = 1, 65001, 0x8000
KEEPALIVE, SUBSCRIBE = 1, 0x40
RCODES = {0: "NOERROR", 1: "FORMERR", 2: "SERVFAIL", 5: "REFUSED"}
TCP_ESTABLISHED = 1

TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
TLS.check_hostname = False
TLS.verify_mode = ssl.CERT_NONE

kind, address, port, count, sources, *arguments = sys.argv[1:]
server, count, sources = (address, int(port)), int(count), sources.split(",")
tally = collections.Counter()
held = []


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


def exchange(messages, heard=lambda udp, reply: tally.update([rcode(reply)])):
    """Each batch ends with a query that is answered at once, so the kernel drops nothing."""
    sockets = [bound(source, socket.SOCK_DGRAM) for source in sources]
    marker = b"\xff\xff" + query(0, wire("home.arpa"), SOA)[2:]

    def catch_up():
        for _ in range(PATIENCE_SECONDS):
            sockets[0].sendto(marker, server)
            while ready := select.select(sockets, [], [], 1)[0]:
                replies = [(udp, udp.recv(65535)) for udp in ready]
                for udp, reply in replies:
                    if reply[:2] != marker[:2]:
                        heard(udp, reply)
                if any(reply[:2] == marker[:2] for _, reply in replies):
                    return
        sys.exit("the server fell silent")

    for number, message in enumerate(messages):
        sockets[number % len(sockets)].sendto(message, server)
        if number % BATCH == BATCH - 1:
            catch_up()
    for _ in range(BATCH):
        catch_up()
    held.extend(sockets)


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

    def heard(udp, reply):
        opcode, error, identifier = struct.unpack("!HHQ", reply[-16:-4])
        if error:
            tally["SERV-FULL" if error == 1 else "OTHER"] += 1
        elif opcode == 1 and identifier not in met:
            met.add(identifier)
            tally["challenged"] += 1
            name = reply[12 : reply.index(0, 12) + 1]
            udp.sendto(query(0, name, PTR, 0, option(identifier)), server)

    exchange((query(n, numbered(pattern, n), PTR, 0, option(0)) for n in range(count)), heard)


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
    for each in held:
        if each.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 1)[0] != TCP_ESTABLISHED:
            tally["cut off"] += 1
            each.close()
    held[:] = [each for each in held if each.fileno() >= 0]


def connections(opening):
    """Each says its piece and reads nothing."""
    for number in range(count):
        try:
            held.append(connect(number))
            held[-1].sendall(opening(number))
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


def pipelines(pattern, rtype, size):
    def opening(number):
        names = (numbered(pattern, number * 64 + n) for n in range(64))
        return b"".join(framed(query(0, name, int(rtype), 0, options)) for name in names)

    options = ballast(size)
    connections(opening)


def subscribers(pattern, each):
    """Each reads the responses to its requests, and from then on nothing."""

    def dso(identifier, tlv, data):
        return framed(struct.pack("!HH8xHH", identifier, 0x3000, tlv, len(data)) + data)

    def subscribe(number):
        outcomes, wanted = [], int(each)
        try:
            session = TLS.wrap_socket(connect(number))
            held.append(session)
            requests = dso(0xFFFF, KEEPALIVE, struct.pack("!II", 3600000, 3600000))
            for n in range(wanted):
                name = numbered(pattern, number * wanted + n)
                requests += dso(1 + n, SUBSCRIBE, name + struct.pack("!HH", PTR, 1))
            session.sendall(requests)
            with session.makefile("rb") as replies:
                while len(outcomes) < wanted:
                    reply = replies.read(struct.unpack("!H", replies.read(2))[0])
                    if reply[:2] not in (b"\0\0", b"\xff\xff"):
                        outcomes.append(rcode(reply))
        except TimeoutError:
            outcomes.append("kept waiting")
        except (OSError, struct.error, IndexError):
            outcomes.append("cut off")
        return outcomes

    with ThreadPoolExecutor(8) as pool:
        for outcomes in pool.map(subscribe, range(count)):
            tally.update(outcomes)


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


KINDS = (queries, datagrams, llqs, services, silent, drip, hellos, pipelines, subscribers, pages)
signal.alarm(LIFETIME_SECONDS)
resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
{it.__name__: it for it in KINDS}[kind](*arguments)
print("tally", json.dumps(tally), flush=True)
sys.stdin.read()

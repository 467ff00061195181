"""A UDP socket driven through standard input and output: udp_socket.py INTERFACE 4|6 PORT

In:  DELAY_NS SOURCE|- DESTINATION PORT HEX
Out: SOURCE PORT HEX
"""
import heapq
import itertools
import os
import select
import socket
import struct
import sys
import time

IP_PKTINFO = 8

index = socket.if_nametoindex(sys.argv[1])
v4 = sys.argv[2] == "4"
port = int(sys.argv[3])
family = socket.AF_INET if v4 else socket.AF_INET6

sock = socket.socket(family, socket.SOCK_DGRAM)
sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, port != 0)
if v4:
    group = socket.inet_aton("224.0.0.251") + bytes(4) + struct.pack("i", index)
    join = (socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, group)
    sock.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 255)
    sock.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_LOOP, 0)
else:
    group = socket.inet_pton(family, "ff02::fb") + struct.pack("i", index)
    join = (socket.IPPROTO_IPV6, socket.IPV6_JOIN_GROUP, group)
    sock.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
    sock.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_HOPS, 255)
    sock.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_LOOP, 0)
sock.bind(("", port))
if port == 5353:
    sock.setsockopt(*join)
print("bound", file=sys.stderr, flush=True)


def send(source, destination, to_port, data):
    own = bytes(4 if v4 else 16) if source == "-" else socket.inet_pton(family, source)
    if v4:
        info = (socket.IPPROTO_IP, IP_PKTINFO, struct.pack("i", index) + own + bytes(4))
    else:
        info = (socket.IPPROTO_IPV6, socket.IPV6_PKTINFO, own + struct.pack("i", index))
    sock.sendmsg([bytes.fromhex(data)], [info], 0, (destination, int(to_port)))


due = []
order = itertools.count()
unfinished = b""
while True:
    timeout = max(0, due[0][0] - time.monotonic_ns()) / 1e9 if due else None
    ready = select.select([0, sock], [], [], timeout)[0]
    now = time.monotonic_ns()
    if sock in ready:
        data, sender = sock.recvfrom(65535)
        print(*sender[:2], data.hex(), flush=True)
    if 0 in ready:
        chunk = os.read(0, 65536)
        if not chunk:
            break
        *lines, unfinished = (unfinished + chunk).split(b"\n")
        for line in lines:
            delay, *words = line.decode().split(" ")
            heapq.heappush(due, (now + int(delay), next(order), words))
    while due and due[0][0] <= time.monotonic_ns():
        send(*heapq.heappop(due)[2])
